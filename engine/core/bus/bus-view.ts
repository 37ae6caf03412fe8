import { firstChild, inheritsFrom, nextSibling, restoreParked } from '../bag/bag-state.js';
import { Resource } from '../bag/resource.js';
import type { SubscriptionBag } from '../bag/subscription-bag.js';
import { type BusState, stateOf } from '../delivery/bus-state.js';
import type { Probe } from '../delivery/probe.js';
import { attachProbe, detachProbe, probesOf } from '../delivery/probes.js';
import { ensureRowRef, type SubscriptionRecord } from '../delivery/subscription-record.js';
import { channelFor } from '../store/channel-lookup.js';
import type { ChannelInfo } from '../store/channel.js';
import { NONE, SLOT_ROW, STRIDE, VERSION } from '../store/layout.js';
import { OFF_STAGE } from '../store/reasons.js';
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
  /** Whether the row's owner is off stage, so that the row does not keep it alive. */
  readonly _isOffStage: boolean;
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
    _listening: !isPausedBy(bag._reasons, bucket, entry),
    _isOffStage: (bag._reasons & OFF_STAGE) !== 0 && isPausedBy(OFF_STAGE, bucket, entry),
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

  _attach(probe: Probe): void {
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
    const entry = handlerOrRefAt(this.#state._store, row);
    return typeof entry !== 'function' && entry instanceof Resource ? entry : undefined;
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
   * Whether code outside the bus calls this row, as for a listener or for a script that is in
   * `waitFor`. Such a call is not part of any emit that is in progress.
   */
  _isCalledExternally(row: Row): boolean {
    const kind = this._resourceAt(row)?._kind;
    return kind === 'listener' || kind === 'script';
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

  /** The nearest bag whose own reasons keep `bag` from listening: `bag` itself or an ancestor. */
  _pausedBy(bag: SubscriptionBag): SubscriptionBag | undefined {
    let each: SubscriptionBag | undefined = bag;
    while (each?._ownReasons === 0) each = inheritsFrom(each) as SubscriptionBag | undefined;
    return each;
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
