/** What the tools may ask of a bus. None of it is in a bundle that has no tool. */
import type { SubscriptionRecord } from '../delivery/subscription-record.js';
import type { BusState } from '../delivery/bus-state.js';
import type { Channel } from '../store/channel.js';
import { NONE, SLOT_ROW, VERSION, STRIDE } from '../store/layout.js';
import { channelFor } from '../store/channel-lookup.js';
import { handlerOrRefAt, bagAt, isActive, keyAt, keyOf, bucketAt, nextOf } from '../store/store.js';
import { rowsTargeting } from '../store/target-lists.js';
import type { AnyHandler, Row, RowRef } from '../store/types.js';
import { type BagState, ownerOf } from './bag-state.js';
import { BagResource } from './bag-resource.js';

/** All that there is to know of a row, at one moment. It keeps the owner and the target alive. */
export interface RowInfo {
  /** `clock` is one of the two subscriptions to `Tick` that a bus has while it has timers. */
  readonly _kind: 'subscription' | 'clock' | BagResource['_kind'];
  /** Of its event class. Undefined if it hears no event, and with no `_type` for `onAny`. */
  readonly _channel: Channel | undefined;
  readonly _handler: AnyHandler;
  readonly _bag: BagState;
  readonly _owner: unknown;
  /** `undefined` if it has none. */
  readonly _target: unknown;
  readonly _priority: number;
  readonly _once: boolean;
  readonly _filtered: boolean;
  readonly _listening: boolean;
  /** Whether Knell subscribed it: for the clock, or for a script's `until`. */
  readonly _isInternal: boolean;
}

export function factsOf({ _store: store }: BusState, row: Row): RowInfo {
  const entry = handlerOrRefAt(store, row);
  const resource = entry instanceof BagResource ? entry : undefined;
  const record =
    resource || typeof entry === 'function' ? undefined : (entry as SubscriptionRecord);
  const bucket = bucketAt(store, row);
  const bag = bagAt(store, row) as BagState;
  const key = keyAt(store, row);
  const weakTarget = key instanceof WeakRef ? key.deref() : undefined;
  return {
    _kind: resource?._kind ?? (record && !record._displayedHandler ? 'clock' : 'subscription'),
    _channel: resource ? undefined : bucket._channel,
    _handler: typeof entry === 'function' ? entry : (record?._displayedHandler ?? entry._handler),
    _bag: bag,
    _owner: ownerOf(bag),
    _target: weakTarget && keyOf(store, weakTarget) === key ? weakTarget : key,
    _priority: bucket._priority,
    _once: record?._once === true,
    _filtered: record?._filter !== undefined,
    _listening: bag._listening,
    _isInternal: record?._isInternal === true,
  };
}

/** Every subscription and tie, paused ones too, in no order. */
export const allRows = (state: BusState): Row[] => state._store._rows._all();

/** The active subscriptions that an event of this class and target would reach, in order. */
export function rowsReachedBy({ _store: store }: BusState, type: unknown, target: unknown): Row[] {
  const aimed = rowsTargeting(store, keyOf(store, target)).filter((row) => isActive(store, row));
  return channelFor(store, type)._buckets.flatMap((bucket) =>
    bucket._targeted
      ? aimed.filter((row) => bucketAt(store, row) === bucket)
      : (bucket._slots.filter(
          (row, index) => index < bucket._end && index % STRIDE === SLOT_ROW && row !== NONE,
        ) as Row[]),
  );
}

/** The nearest bag, itself or an ancestor, whose own switch is off. */
export function pausedBy(bag: BagState): BagState | undefined {
  let each: BagState | undefined = bag;
  while (each?._enabled) each = each._parent;
  return each;
}

/** Every retained event, oldest first. */
export const allRetained = (state: BusState): object[] =>
  state._retained._matching(state._store._root, undefined).map((entry) => entry._event);

/** How many emits are in flight. It is 0 while no handler runs, and 1 in the outermost's `enter`. */
export const depthOf = (state: BusState): number => state._depth;

/** How many subscriptions are active, and how many times one has become so. */
export const countsOf = ({ _store: store }: BusState): { _live: number; _added: number } => ({
  _live: store._count,
  _added: store._version + store._versionOffset,
});

/** Whose code a call of this row runs. A script's `until` is a subscription that relays to it. */
export function calleeAt({ _store: store }: BusState, row: Row): 'handler' | 'timer' | 'script' {
  const entry = handlerOrRefAt(store, row);
  if (typeof entry === 'function') return 'handler';
  if (entry instanceof BagResource) return entry._kind === 'timer' ? 'timer' : 'script';
  return (entry as SubscriptionRecord)._isInternal ? 'script' : 'handler';
}

/** Whether a row hears no event: a timer, a script, a sleep or a `whileListening`. */
export const isTie = ({ _store: store }: BusState, row: Row): boolean =>
  bucketAt(store, row) === store._resourceBucket;

/** What `countsOf` gave as `_added` once this row became active, or 0 if that is not known. */
export function activeSince({ _store: store }: BusState, row: Row): number {
  const stamp = store._rows._int(row, VERSION);
  return stamp > 1 ? stamp + store._versionOffset : 0;
}

/** The ticket of a row, if it has one. */
export function ticketAt(state: BusState, row: Row): RowRef | undefined {
  const entry = handlerOrRefAt(state._store, row);
  return typeof entry === 'function' ? undefined : entry;
}

export const bagOfRow = (state: BusState, row: Row): BagState =>
  bagAt(state._store, row) as BagState;

export const parentOf = (bag: BagState): BagState | undefined => bag._parent;

/** The rows of a bag, and of every bag nested in it. */
export function rowsUnder(state: BusState, bag: BagState, rows: Row[] = []): Row[] {
  for (let row = bag._firstRow; row !== NONE; row = nextOf(state._store, bag, row)) rows.push(row);
  const first = bag._extras?._firstChild;
  for (let child = first; child; child = child._next === first ? undefined : child._next) {
    rowsUnder(state, child, rows);
  }
  return rows;
}

/** Every event class that the bus has seen. */
export const typesOf = (state: BusState): Function[] =>
  [...state._store._channels.keys()] as Function[];
