import { throwProxyError } from '../checks/identity.js';
import type { BusState } from '../delivery/bus-state.js';
import { NORMAL_SPEED } from '../delivery/scaled-ticks.js';
import type { SubscriptionRecord } from '../delivery/subscription-record.js';
import type { Cleanup } from './types.js';

/** @internal What most bags never need, kept apart so that they stay small. */
export class BagExtras {
  /** Its children are a ring, oldest first, whose members carry the links. */
  _firstChild: BagState | undefined;
  _cleanups: Cleanup[] | undefined;
  _controller: AbortController | undefined;
  _weakOwner: WeakRef<object> | undefined;
  /** If its owner's next life began as it was ending: all that was aimed at the owner by then. */
  _recordsToDrop: SubscriptionRecord[] | undefined;
  /** How many of its rows are ties, which `size` leaves out. */
  _resourceCount = 0;
  /** Whether it ignores the pauses and time scales of its ancestors. */
  _independent = false;
  /** The value of `bag.timeScale`, if that was ever set. */
  _ownTimeScale: number | undefined;
  /** The living child of each key of `renew`. It is `null` while the last child is being disposed. */
  _renewed: Map<unknown, BagState | null> | undefined;
}

/** @internal How a kind of life ends, after the cleanups of its bag. */
export interface LifetimeKind {
  /** Whether its owner can begin another. */
  readonly _renewable: boolean;
  _onEnd?(this: never): void;
  _createEvent(owner: never): object;
}

/** The state of a bag: its place in a tree of bags, and what the layers below keep on it. */
export class BagState {
  readonly #state: unknown;
  /** @internal Undefined in a weak bag. */ declare readonly _owner: unknown;

  // Written by the store.
  /** @internal */ _firstRow = 0;
  /** @internal */ _size = 0;
  /** @internal */ _duplicateIndex: object | undefined;

  // Written by `bag-tree.ts`.
  /** @internal Its own switch. */ _enabled = true;
  /** @internal Not disposed, and enabled with all its ancestors. */ _listening = true;
  /** @internal */ _disposed = false;
  /** @internal */ _parent: BagState | undefined;
  /** @internal */ _previous: BagState | undefined;
  /** @internal */ _next: BagState | undefined;

  /** @internal Written by `lifetime.ts`, and `null` once that life is over. */
  _lifetime: LifetimeKind | null | undefined;
  /** @internal Its combined time scale. It is written by `time-scale.ts`. */
  _timeScale = NORMAL_SPEED;
  /** @internal */ _extras: BagExtras | undefined;

  /** @internal */
  constructor(state: BusState, owner: unknown) {
    this.#state = state;
    this._owner = owner;
  }

  /** @internal */
  static _stateOf(bag: BagState): BusState {
    return #state in bag ? (bag.#state as BusState) : throwProxyError('SubscriptionBag');
  }

  /** @internal */
  get _weakOwner(): WeakRef<object> | undefined {
    return this._extras?._weakOwner;
  }

  /** @internal */
  get _aborted(): boolean {
    return this._extras?._controller?.signal.aborted === true;
  }
}

/** @internal The first step of whatever changes a bag, as it refuses a proxy of one. */
export const stateOfBag = BagState._stateOf;

/** @internal */
export const ownerOf = (bag: BagState): unknown =>
  bag._weakOwner ? bag._weakOwner.deref() : bag._owner;

/** @internal */
export function extrasOf(bag: BagState): BagExtras {
  bag._extras ??= new BagExtras();
  return bag._extras;
}
