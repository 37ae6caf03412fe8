/** Makes and ends subscriptions. The public API has already checked the arguments. */
import { bucketFor, channelFor } from '../store/channel-lookup.js';
import type { Channel } from '../store/channel.js';
import { findRow, findRows } from '../store/duplicate-index.js';
import { NONE } from '../store/layout.js';
import { isActive, keyOf } from '../store/store.js';
import { addRow, endRow } from '../store/subscriptions.js';
import type { AnyHandler, Row } from '../store/types.js';
import type { BusState, DeliveryBag } from './bus-state.js';
import { dispatch } from './dispatch.js';
import { watchSignal } from './signals.js';
import {
  type DeliveryOptions,
  ensureRowRef,
  needsRecord,
  recordAt,
  SubscriptionRecord,
} from './subscription-record.js';

/**
 * Subscribes a bag's handler. It creates a `SubscriptionRecord` only if the options or a weak bag
 * need one.
 */
export function subscribe(
  state: BusState,
  bag: DeliveryBag,
  channel: Channel,
  handler: Function,
  options: DeliveryOptions | undefined,
  target: unknown,
): void {
  if (bag._weakOwner !== undefined || needsRecord(options)) {
    addRecord(bag, channel, new SubscriptionRecord(state, handler, options), options, target);
    return;
  }
  const store = state._store;
  const key = keyOf(store, target);
  if (bag._disposed === true || findDuplicate(state, bag, channel, handler, key) !== NONE) return;
  const bucket = bucketFor(store, channel, options?.priority ?? 0, key !== undefined);
  addRow(store, bag, bucket, handler as AnyHandler, key);
}

/**
 * Adds a record to the store and returns it. If the bag already has the same subscription, returns
 * the existing record instead. If the bag is disposed or the signal is aborted, the record ends at
 * once.
 */
export function addRecord(
  bag: DeliveryBag,
  channel: Channel,
  record: SubscriptionRecord,
  options: DeliveryOptions | undefined,
  target: unknown,
): SubscriptionRecord {
  const { _state: state, _signal: signal } = record;
  const store = state._store;
  if (bag._disposed || signal?.aborted) {
    record._signal = undefined;
    record._onEnded(signal?.aborted ? 'signal' : 'bag disposed');
    return record;
  }

  const key = keyOf(store, target);
  const duplicate = findDuplicate(state, bag, channel, record._handler, key);
  if (duplicate !== NONE) return ensureRowRef(state, duplicate) as SubscriptionRecord;

  record._weakOwner = bag._weakOwner;
  if (record._onEnd && key !== undefined) state._targetedEmits ??= [];
  if (signal) watchSignal(signal, record);
  const bucket = bucketFor(store, channel, options?.priority ?? 0, key !== undefined);
  addRow(store, bag, bucket, record, key);
  // The replay is not deferred. The `start` of a `whileObserved` may retain an event, which the new
  // subscription would otherwise receive twice.
  if (options?.replay) replay(record, channel, target);
  return record;
}

/**
 * Subscribes Knell's own code to every event of a class. Neither the tools nor `onError` see its
 * calls.
 */
export function subscribeInternally<E>(
  state: BusState,
  bag: DeliveryBag,
  type: unknown,
  priority: number,
  receive: (event: E) => void,
): SubscriptionRecord {
  const record = new SubscriptionRecord(state, receive)._makeInternal(undefined);
  return addRecord(bag, channelFor(state._store, type), record, { priority }, undefined);
}

/** Notes that a user has asked again for a subscription or listener that a bag already has. */
export function noteDuplicate(state: BusState, row: Row): void {
  state._rowsOfOldLifetimes.delete(recordAt(state._store, row)!);
  state._probe?.duplicate?.(row);
}

/** Returns the bag's subscription that a new one would duplicate (rule 7), or `NONE`. */
function findDuplicate(
  state: BusState,
  bag: DeliveryBag,
  channel: Channel,
  handler: Function,
  key: unknown,
): Row {
  const duplicate = findRow(state._store, bag, channel, handler, key);
  if (duplicate === NONE) return NONE;
  const record = recordAt(state._store, duplicate);
  // An abort listener that runs before Knell's own may subscribe again. The aborted subscription
  // must not make the new one count as a duplicate.
  if (record?._signal?.aborted) {
    endRow(state._store, duplicate, 'signal');
    return NONE;
  }
  noteDuplicate(state, duplicate);
  return duplicate;
}

/** Delivers the matching retained events to one new subscription, oldest first. */
function replay(record: SubscriptionRecord, base: Channel, target: unknown): void {
  const state = record._state;
  for (const entry of state._retained._matching(base, target)) {
    // An earlier call may have ended the subscription, or released or replaced this event.
    if (!isActive(state._store, record._row) || !state._retained._has(entry)) continue;
    dispatch(state, entry._channel, entry._event, 'replay', record._row);
  }
}

/** Ends the bag's subscriptions with this class and handler. Returns whether it had any. */
export function unsubscribe(
  state: BusState,
  bag: DeliveryBag,
  channel: Channel,
  handler: Function,
): boolean {
  const rows = findRows(state._store, bag, channel, handler);
  for (const row of rows) endRow(state._store, row, 'off');
  return rows.length > 0;
}
