import type { Guard } from '../delivery/guard.js';
import { refuseProxy } from '../checks/identity.js';
import type { Hub } from '../delivery/hub.js';
import type { Cleanup } from './types.js';

/** @internal What most bags never need, kept apart so that they stay small. */
export class Extras {
  /** Its children are a ring, oldest first, whose members carry the links. */
  _firstChild: BagNode | undefined;
  _cleanups: Cleanup[] | undefined;
  _controller: AbortController | undefined;
  _weakOwner: WeakRef<object> | undefined;
  /** If its owner's next life began as it was ending: all that was aimed at the owner by then. */
  _doomed: Guard[] | undefined;
  /** How many of its rows are ties, which `size` leaves out. */
  _ties = 0;
}

/** @internal How a kind of life ends, after the cleanups of its bag. */
export interface Life {
  /** Whether its owner can begin another. */
  readonly _renewable: boolean;
  _hook?(this: never): void;
  _event(owner: never): object;
}

/** The state of a bag: its place in a tree of bags, and what the layers below keep on it. */
export class BagNode {
  readonly #hub: unknown;
  /** @internal Undefined in a weak bag. */ declare readonly _owner: unknown;

  // Written by the store.
  /** @internal */ _first = 0;
  /** @internal */ _size = 0;
  /** @internal */ _roster: object | undefined;

  // Written by `bag-tree.ts`.
  /** @internal Its own switch. */ _enabled = true;
  /** @internal Not disposed, and enabled with all its ancestors. */ _listening = true;
  /** @internal */ _disposed = false;
  /** @internal */ _parent: BagNode | undefined;
  /** @internal */ _previous: BagNode | undefined;
  /** @internal */ _next: BagNode | undefined;

  /** @internal Written by `lifetime.ts`, and `null` once that life is over. */
  _life: Life | null | undefined;
  /** @internal */ _extras: Extras | undefined;

  /** @internal */
  constructor(hub: Hub, owner: unknown) {
    this.#hub = hub;
    this._owner = owner;
  }

  /** @internal */
  static _hubOf(bag: BagNode): Hub {
    return #hub in bag ? (bag.#hub as Hub) : refuseProxy('SubscriptionBag');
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
export const hubOfBag = BagNode._hubOf;

/** @internal */
export const ownerOf = (bag: BagNode): unknown =>
  bag._weakOwner ? bag._weakOwner.deref() : bag._owner;

/** @internal */
export function extrasOf(bag: BagNode): Extras {
  bag._extras ??= new Extras();
  return bag._extras;
}
