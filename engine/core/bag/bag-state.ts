import { throwProxyError } from '../checks/identity.js';
import { type BusState, stateOf } from '../delivery/bus-state.js';
import { NORMAL_SPEED } from '../delivery/scaled-ticks.js';
import type { ParkedRows } from '../delivery/subscription-record.js';
import type { RowRef } from '../store/types.js';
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
  /** In a lifetime that was replaced while it was ending, the rows that must end with it. */
  _rowsToDrop: RowRef[] | undefined;
  /** How many of the bag's rows are resources, which `size` does not count. */
  _resourceCount = 0;
  /** Whether the bag ignores the pauses and time scales of its ancestors. */
  _independent = false;
  /** The product of the factors of `scaleTime`. */
  _factor = 1;
  /** The pauses and factors that the bag has from `knell/time`. */
  _effects: { _onTimeMayChange(): void } | undefined;
  /** This is set in the bag of a game engine's object. */
  _engineLink: EngineLink | undefined;
  /** This is set while the bag's owner is off stage and the bag is not in use. */
  _parked: ParkedRows | undefined;
  /** The bag's listeners by source, name and handler. Only a bag with many rows has this index. */
  _listeners: WeakMap<object, Map<unknown, Map<Function, object>>> | undefined;
  /** The value of `bag.timeScale`, if that was ever set. */
  _ownTimeScale: number | undefined;
  /**
   * Maps each key of `renew` to its current child, or to `null` while `renew` disposes that child.
   */
  _renewed: Map<unknown, BagState | null> | undefined;
}

/** @internal What the bag of a game engine's object tells `knell/extend`. */
export interface EngineLink {
  /** Whether the bag's parent follows the object's parent. */
  readonly _followsTree: boolean;
  _onMovedByUser(): void;
  /** Called after the bag's cleanups. It must not run user code. */
  _onDisposed(state: BusState): void;
  /** For the tools: the object, or its outermost ancestor, that is `OFF_STAGE` or `INACTIVE`. */
  _leftWith(reason: number): object;
  /** Called when the bag's reasons or time scale have changed. It must not run user code. */
  _onChange(state: BusState): void;
}

/** @internal What differs between the lifetimes of entities and those of other owners. */
export interface LifetimeKind {
  /** Whether the owner can begin another lifetime while this one is ending, as in a pool. */
  readonly _renewable: boolean;
  /** Called after the bag's cleanups, with the owner as `this`. */
  _onEnd?(this: never): void;
  readonly _event: new (owner: never) => object;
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

  /** @internal The reasons for which this bag itself is paused. `reasons.ts` lists them. */
  _ownReasons = 0;
  /** @internal Its own reasons and those that it inherits. The bag listens while this is 0. */
  _reasons = 0;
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
    if (!(#state in bag)) throwProxyError('SubscriptionBag');
    restoreParked(bag);
    return bag.#state as BusState;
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
 * @internal Returns the state of a bag's bus. This function throws for a proxy of a bag, and
 * puts back the bag's parked rows, so all code that changes a bag calls it first.
 */
export const stateOfBag = BagState._stateOf;

/** @internal */
export function restoreParked(bag: BagState): void {
  bag._extras?._parked?._restore();
}

/** @internal Returns the state of a bus, or of a bag's bus. */
export const stateOfParent = (parent: unknown, expected = 'an EventBus or a bag'): BusState =>
  parent instanceof BagState ? stateOfBag(parent) : stateOf(parent, expected);

/** @internal */
export const firstChild = (bag: BagState): BagState | undefined => bag._extras?._firstChild;

/** @internal */
export const nextSibling = (bag: BagState): BagState | undefined =>
  bag._next === firstChild(bag._parent!) ? undefined : bag._next;

/** @internal The bag's parent, unless the bag is independent. */
export const inheritsFrom = (bag: BagState): BagState | undefined =>
  bag._extras?._independent === true ? undefined : bag._parent;

/** @internal */
export const ownerOf = (bag: BagState): unknown =>
  bag._weakOwner ? bag._weakOwner.deref() : bag._owner;

/** @internal */
export function extrasOf(bag: BagState): BagExtras {
  bag._extras ??= new BagExtras();
  return bag._extras;
}
