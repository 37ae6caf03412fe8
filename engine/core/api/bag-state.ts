import { throwProxyError } from '../checks/identity.js';
import type { BusState } from '../delivery/bus-state.js';
import { NORMAL_SPEED } from '../delivery/scaled-ticks.js';
import type { SubscriptionRecord } from '../delivery/subscription-record.js';
import type { Cleanup } from './types.js';

/**
 * @internal The fields that most bags never need. They are in a separate object so that bags stay
 * small.
 */
export class BagExtras {
  /** The oldest child. The children form a circular list through their `_next` and `_previous`. */
  _firstChild: BagState | undefined;
  _cleanups: Cleanup[] | undefined;
  _controller: AbortController | undefined;
  _weakOwner: WeakRef<object> | undefined;
  /**
   * If the owner's next lifetime began while this one was ending, these are the subscriptions that
   * targeted the owner at that moment.
   */
  _recordsToDrop: SubscriptionRecord[] | undefined;
  /** How many of the bag's rows are resources, which `size` does not count. */
  _resourceCount = 0;
  /** Whether the bag ignores the pauses and time scales of its ancestors. */
  _independent = false;
  /** The value of `bag.timeScale`, if that was ever set. */
  _ownTimeScale: number | undefined;
  /**
   * Maps each key of `renew` to its current child, or to `null` while `renew` disposes that child.
   */
  _renewed: Map<unknown, BagState | null> | undefined;
}

/**
 * @internal What happens at the end of a lifetime, after the bag's cleanups. Entities have their
 * own kind.
 */
export interface LifetimeKind {
  /** Whether the owner can have another lifetime afterwards, as a pooled object can. */
  readonly _renewable: boolean;
  _onEnd?(this: never): void;
  _createEvent(owner: never): object;
}

/**
 * The state of a bag: its place in the tree of bags, and the fields that the store and delivery
 * layers use.
 */
export class BagState {
  readonly #state: unknown;
  /** @internal The bag's owner. This field is `undefined` in a weak bag. */
  declare readonly _owner: unknown;

  // Only the store writes these fields.
  /** @internal */ _firstRow = 0;
  /** @internal */ _size = 0;
  /** @internal */ _duplicateIndex: object | undefined;

  // Only `bag-tree.ts` and `bag-links.ts` write these fields.
  /** @internal Whether this bag itself is enabled, whatever its ancestors are. */
  _enabled = true;
  /** @internal Whether the bag is not disposed, and is not paused by itself or by an ancestor. */
  _listening = true;
  /** @internal */ _disposed = false;
  /** @internal */ _parent: BagState | undefined;
  /** @internal */ _previous: BagState | undefined;
  /** @internal */ _next: BagState | undefined;

  /**
   * @internal This is set only in a lifetime bag, and becomes `null` when that lifetime has ended.
   */
  _lifetime: LifetimeKind | null | undefined;
  /**
   * @internal The bag's own time scale multiplied by the inherited ones. `time-scale.ts` writes it.
   */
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

/**
 * @internal Returns the state of a bag's bus. This function throws for a proxy of a bag, so all
 * code that changes a bag calls it first.
 */
export const stateOfBag = BagState._stateOf;

/** @internal */
export const ownerOf = (bag: BagState): unknown =>
  bag._weakOwner ? bag._weakOwner.deref() : bag._owner;

/** @internal */
export function extrasOf(bag: BagState): BagExtras {
  bag._extras ??= new BagExtras();
  return bag._extras;
}
