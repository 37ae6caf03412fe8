import {
  type BagState,
  firstChild,
  inheritsFrom,
  nextSibling,
  restoreParked,
} from '../bag/bag-state.js';
import { Resource } from '../bag/resource.js';
import type { SubscriptionBag } from '../bag/subscription-bag.js';
import { type BusState, stateOf } from '../delivery/bus-state.js';
import type { Probe } from '../delivery/probe.js';
import { attachProbe, detachProbe, probesOf } from '../delivery/probes.js';
import { ensureRowRef, type SubscriptionRecord } from '../delivery/subscription-record.js';
import { channelFor } from '../store/channel-lookup.js';
import type { ChannelInfo } from '../store/channel.js';
import { NONE, PREVIOUS, SLOT_ROW, STRIDE, VERSION } from '../store/layout.js';
import { INACTIVE, LEFT, OFF_STAGE } from '../store/reasons.js';
import {
  bagAt,
  bucketAt,
  handlerOrRefAt,
  isActive,
  keyAt,
  keyOf,
  rowsOfBag,
  type Store,
} from '../store/store.js';
import { isPausedBy } from '../store/subscriptions.js';
import { rowsTargeting } from '../store/target-lists.js';
import type { AnyHandler, Row, RowPointer } from '../store/types.js';

/** A snapshot of one row, for the tools. The snapshot keeps the owner and the target alive. */
export interface RowInfo {
  /** An `internal` row is Knell's own, such as the subscription to `Tick` that runs the timers. */
  readonly _kind: 'subscription' | Resource['_kind'];
  /** The channel of the row's event class. A resource has none. */
  readonly _channel: ChannelInfo | undefined;
  /** For a listener, the name of its event. For a tween, the kind of tween. */
  readonly _name: string | symbol | undefined;
  readonly _handler: AnyHandler;
  readonly _bag: SubscriptionBag;
  readonly _owner: unknown;
  /** The row's target, or `undefined` if it has none. The target of a listener is its source. */
  readonly _target: unknown;
  readonly _priority: number;
  readonly _once: boolean;
  readonly _filtered: boolean;
  readonly _listening: boolean;
  /**
   * Whether the row is the listener or tween of a script's `waitFor`. If so, `_handler` is the
   * script.
   */
  readonly _isAwaited: boolean;
  /**
   * Whether the row is a wait, such as `next`, whose target has been dropped. The row stays until
   * the emit in progress ends, and receives no emit that begins in the meantime.
   */
  readonly _isTargetDropped: boolean;
}

/** Why a row is paused. */
export interface PauseInfo {
  readonly _reason: 'paused' | 'off stage' | 'inactive';
  /** For `paused`, the nearest bag that is paused itself. Otherwise, the object that has left. */
  readonly _by: object;
}

/** One call of `pause` or `scaleTime` that is in force. */
interface EffectInfo {
  readonly _row: Row;
  /** The factor, or `undefined` for a pause. */
  readonly _factor: number | undefined;
  /** The bag of the `while` option. */
  readonly _holder: SubscriptionBag | undefined;
}

/** What the resources of `knell/time` and `knell/extend` have besides the members of `Resource`. */
interface ResourceDetails {
  /** A timer, a sleep, a pause and a factor have a clock. */
  readonly _clock?: { _remainingMs(timer: unknown): number };
  /** A pause and a factor have these two. */
  readonly _factor?: number | undefined;
  readonly _holder?: Resource<SubscriptionBag> | undefined;
  /** A followed tween has these two. */
  readonly _pausingReasons?: number;
  readonly _isOver?: boolean;
}

function resourceAt(store: Store, row: Row): (Resource & ResourceDetails) | undefined {
  const entry = handlerOrRefAt(store, row);
  return typeof entry !== 'function' && entry instanceof Resource ? entry : undefined;
}

const isEffect = (resource: Resource | undefined): boolean =>
  resource?._kind === 'pause' || resource?._kind === 'factor';

const isPausedAt = (store: Store, row: Row, reasons: number): boolean =>
  isPausedBy(reasons, bucketAt(store, row), handlerOrRefAt(store, row));

/** The reasons of its bag that would stop a row. A pause or a factor stays in force. */
function reasonsThatPause(store: Store, row: Row): number {
  const resource = resourceAt(store, row);
  if (isEffect(resource)) return 0;
  const ifPausedBy = (reason: number): number => (isPausedAt(store, row, reason) ? reason : 0);
  return resource?._pausingReasons ?? ~LEFT | ifPausedBy(OFF_STAGE) | ifPausedBy(INACTIVE);
}

/** Finds the nearest bag that has one of these reasons itself: `bag` or an ancestor. */
function pauseOf(bag: BagState | undefined, reasons: number): PauseInfo | undefined {
  while (bag && (bag._ownReasons & reasons) === 0) bag = inheritsFrom(bag);
  if (!bag) return undefined;
  const own = bag._ownReasons & reasons;
  if ((own & LEFT) === 0) return { _reason: 'paused', _by: bag };
  const link = bag._extras!._engineLink!;
  return (own & OFF_STAGE) === 0
    ? { _reason: 'inactive', _by: link._leftWith(INACTIVE) }
    : { _reason: 'off stage', _by: link._leftWith(OFF_STAGE) };
}

function describeRow(store: Store, row: Row): RowInfo {
  const entry = handlerOrRefAt(store, row);
  const resource = entry instanceof Resource ? entry : undefined;
  const record =
    resource || typeof entry === 'function' ? undefined : (entry as SubscriptionRecord);
  const bucket = bucketAt(store, row);
  const bag = bagAt(store, row) as SubscriptionBag;
  const key = keyAt(store, row);
  const weakTarget = key instanceof WeakRef ? key.deref() : undefined;
  return {
    _kind: resource?._kind ?? (record && !record._displayedHandler ? 'internal' : 'subscription'),
    _channel: resource ? undefined : bucket._channel,
    _handler: typeof entry === 'function' ? entry : (record?._displayedHandler ?? entry._handler),
    _name: resource?._name,
    _bag: bag,
    _owner: bag.owner,
    _target: weakTarget && keyOf(store, weakTarget) === key ? weakTarget : key,
    _priority: bucket._priority,
    _once: record?._once === true,
    _filtered: record?._filter !== undefined,
    _listening: (bag._reasons & reasonsThatPause(store, row)) === 0,
    _isAwaited: resource?._isAwaited === true,
    _isTargetDropped: Boolean(record?._droppedAtVersion),
  };
}

/**
 * What a tool may ask of a bus. A tool refers to a subscription or a resource by its row, which is
 * valid only until the bus next changes. For a longer-lived reference, a tool keeps a `RowPointer`.
 */
export class BusView {
  readonly #state: BusState;

  constructor(state: BusState) {
    this.#state = state;
  }

  /** The `EventBus` itself. */
  get _bus(): object {
    return this.#state._bus;
  }

  get _probes(): readonly Probe[] {
    return probesOf(this.#state);
  }

  /** The parked rows are put back first, so that the probe never takes one of them for a new row. */
  _attach(probe: Probe): void {
    this.#state._engines?._restoreParked(undefined);
    attachProbe(this.#state, probe);
  }

  /** The probe still gets `called` and `exit` for the calls and emits that are in progress. */
  _detach(probe: Probe): void {
    detachProbe(this.#state, probe);
  }

  /** How many emits are in progress. It is 1 in the `enter` hook of the outermost emit. */
  get _depth(): number {
    return this.#state._depth;
  }

  /** Whether emits have nested too deeply, and the bus is returning from them. */
  get _isRunaway(): boolean {
    return this.#state._runaway !== undefined;
  }

  /** How many subscriptions are active now, and the total number of activations so far. */
  _counts(): { _live: number; _added: number } {
    const store = this.#state._store;
    return { _live: store._count, _added: store._version + store._versionOffset };
  }

  /** Every event class that the bus has seen. */
  _knownTypes(): Function[] {
    return [...this.#state._store._channels.keys()] as Function[];
  }

  /** Every retained event, oldest first. */
  _allRetained(): object[] {
    const { _retained: retained, _store: store } = this.#state;
    return retained._matching(store._root, undefined).map((entry) => entry._event);
  }

  /** Every subscription and resource, including the paused ones, in no particular order. */
  _allRows(): Row[] {
    this.#state._engines?._restoreParked(undefined);
    return this.#state._store._rows._all();
  }

  /** The active subscriptions that would receive an event of this class and target, in order. */
  _rowsReachedBy(type: unknown, target: unknown): Row[] {
    const store = this.#state._store;
    const targeted = rowsTargeting(store, keyOf(store, target)).filter((row) =>
      isActive(store, row),
    );
    return channelFor(store, type)._buckets.flatMap((bucket) =>
      bucket._targeted
        ? targeted.filter((row) => bucketAt(store, row) === bucket)
        : (bucket._slots.filter(
            (row, index) => index < bucket._end && index % STRIDE === SLOT_ROW && row !== NONE,
          ) as Row[]),
    );
  }

  /** The rows of a bag and of all its descendants. They are appended to `rows`. */
  _rowsUnder(bag: SubscriptionBag, rows: Row[] = []): Row[] {
    restoreParked(bag);
    for (const row of rowsOfBag(this.#state._store, bag)) rows.push(row);
    for (let child = firstChild(bag); child; child = nextSibling(child)) {
      this._rowsUnder(child as SubscriptionBag, rows);
    }
    return rows;
  }

  _describe(row: Row): RowInfo {
    return describeRow(this.#state._store, row);
  }

  _bagAt(row: Row): SubscriptionBag {
    return bagAt(this.#state._store, row) as SubscriptionBag;
  }

  /** The channel of a subscription's event class. */
  _channelAt(row: Row): ChannelInfo {
    return bucketAt(this.#state._store, row)._channel;
  }

  /** The row's resource, such as a timer, or `undefined` for a subscription to an event class. */
  _resourceAt(row: Row): Pick<Resource, '_kind' | '_name' | '_handler'> | undefined {
    return resourceAt(this.#state._store, row);
  }

  /** The time that a timer or a sleep has left, or a pause or a factor that has a `forMs`. */
  _remainingMsAt(row: Row): number | undefined {
    const resource = resourceAt(this.#state._store, row);
    if (isEffect(resource) && !resource!._isFinite) return undefined;
    return resource?._clock?._remainingMs(resource);
  }

  /** Whether the row is a followed tween that has finished. Its row stays until the next tick. */
  _isOver(row: Row): boolean {
    return resourceAt(this.#state._store, row)?._isOver === true;
  }

  /**
   * If this row is the subscription, listener or tween of a `wait`, returns the row of that
   * wait. The wait's row comes directly before it in the bag, and shows the same function.
   */
  _waitAround(row: Row): Row | undefined {
    const store = this.#state._store;
    const previous = store._rows._int(row, PREVIOUS);
    const wait = resourceAt(store, previous);
    if (wait?._kind !== 'wait') return undefined;
    const { _kind: kind, _handler: handler } = describeRow(store, row);
    return kind !== 'wait' && handler === wait._handler ? previous : undefined;
  }

  /** Whether Knell made the row itself: for its clock, or for a script's `sleep` or `until`. */
  _isInternal(row: Row): boolean {
    const entry = handlerOrRefAt(this.#state._store, row);
    if (typeof entry === 'function') return false;
    if (entry instanceof Resource) return entry._kind === 'sleep' || entry._kind === 'internal';
    return (entry as SubscriptionRecord)._isInternal;
  }

  /** What kind of user code a call of this row runs. A script's `until` counts as the script. */
  _calleeAt(row: Row): 'handler' | 'timer' | 'script' | 'listener' {
    const kind = this._resourceAt(row)?._kind;
    if (kind === 'timer' || kind === 'listener') return kind;
    return kind || this._isInternal(row) ? 'script' : 'handler';
  }

  /**
   * Whether code outside the bus calls this row, as for a listener, a `wait`, or a script that is
   * in `waitFor`. Such a call is not part of any emit that is in progress.
   */
  _isCalledExternally(row: Row): boolean {
    const kind = this._resourceAt(row)?._kind;
    return kind === 'listener' || kind === 'script' || kind === 'wait';
  }

  /** The value of `_counts()._added` just after this row became active, or 0 if that is unknown. */
  _activeSince(row: Row): number {
    const store = this.#state._store;
    const version = store._rows._int(row, VERSION);
    // Compacting the rows resets every version to 1.
    return version > 1 ? version + store._versionOffset : 0;
  }

  /** The pointer to a row, if it already has one. */
  _pointerAt(row: Row): RowPointer | undefined {
    const entry = handlerOrRefAt(this.#state._store, row);
    return typeof entry === 'function' ? undefined : entry;
  }

  /** The pointer to a row. It is created if the row has none. */
  _ensurePointer(row: Row): RowPointer {
    return ensureRowRef(this.#state, row);
  }

  _parentOf(bag: SubscriptionBag): SubscriptionBag | undefined {
    return bag._parent as SubscriptionBag | undefined;
  }

  /** Why a row is paused, or `undefined` if it is not. */
  _pauseAt(row: Row): PauseInfo | undefined {
    const bag = this._bagAt(row);
    return bag._reasons === 0 ? undefined : pauseOf(bag, reasonsThatPause(this.#state._store, row));
  }

  /**
   * If the row is parked while its owner is off stage, and so does not keep that owner alive,
   * returns the object that was removed from the stage.
   */
  _removedWith(row: Row): object | undefined {
    const bag = this._bagAt(row);
    if ((bag._reasons & OFF_STAGE) === 0) return undefined;
    return isPausedAt(this.#state._store, row, OFF_STAGE)
      ? pauseOf(bag, OFF_STAGE)?._by
      : undefined;
  }

  /** Lets the rows that a probe has kept be parked, once its `keeps` hook no longer asks for them. */
  _release(bag: SubscriptionBag): void {
    restoreParked(bag);
  }

  /** The pauses and factors that apply to any of these bags: their own, and those they inherit. */
  _effectsOn(bags: readonly SubscriptionBag[]): EffectInfo[] {
    const store = this.#state._store;
    const all = new Set<BagState>(bags);
    const effects: EffectInfo[] = [];
    // The loop also visits the ancestors that it adds.
    for (const bag of all) {
      all.add(inheritsFrom(bag) ?? bag);
      if (!bag._extras?._effects) continue;
      restoreParked(bag);
      for (const row of rowsOfBag(store, bag)) {
        const resource = resourceAt(store, row);
        if (isEffect(resource))
          effects.push({ _row: row, _factor: resource!._factor, _holder: resource!._holder?._bag });
      }
    }
    return effects;
  }

  /** The bag's own time scale, multiplied by those that it inherits. */
  _combinedTimeScale(bag: SubscriptionBag): number {
    return bag._timeScale._value;
  }

  /** If the bag's combined time scale is 0, returns the outermost bag that causes the 0. */
  _stoppedBy(bag: SubscriptionBag): SubscriptionBag | undefined {
    if (this._combinedTimeScale(bag) !== 0) return undefined;
    const parent = inheritsFrom(bag) as SubscriptionBag | undefined;
    return (parent && this._stoppedBy(parent)) ?? bag;
  }

  /** Whether `renew` has been called on the bag. */
  _usesRenew(bag: SubscriptionBag): boolean {
    return bag._extras?._renewed !== undefined;
  }
}

const views = new WeakMap<BusState, BusView>();

/** Returns the one view of a bus. Throws a `TypeError` if the argument is not a bus. */
export function viewOf(bus: unknown): BusView {
  const state = stateOf(bus);
  const view = views.get(state) ?? new BusView(state);
  views.set(state, view);
  return view;
}
