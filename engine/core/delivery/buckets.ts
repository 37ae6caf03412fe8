/**
 * Delivers an event to one priority bucket. `startVersion` is the store's version when the emit
 * began.
 */
import type { Channel, PriorityBucket } from '../store/channel.js';
import { NONE, SLOT_BAG, SLOT_HANDLER, SLOT_OWNER, SLOT_ROW, STRIDE } from '../store/layout.js';
import { endAsOf, endIteration } from '../store/slots.js';
import { headOf, isAlone, newestIn, olderThan } from '../store/target-lists.js';
import type { AnyHandler, Row, StoredBag } from '../store/types.js';
import type { BusState } from './bus-state.js';
import { callHandler } from './call-handler.js';
import { deliver, eventFor, isStopped } from './deliver.js';
import { handleError, reportRejection } from './handler-errors.js';
import { recordRunawayCall } from './runaway.js';

/**
 * Delivers to the slots of an untargeted bucket up to `end`, and calls plain handlers directly.
 * This is the hottest loop in Knell: every memory read in it measurably slows a broadcast.
 */
export function broadcast(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  bucket: PriorityBucket,
  end: number,
): void {
  const slots = bucket._slots;
  bucket._iterations++;
  // With `| 0`, the loop does not have to check that `end` is an integer.
  for (let slot = 0, stop = end | 0; slot < stop; slot += STRIDE) {
    const handler = slots[slot + SLOT_HANDLER] as AnyHandler | undefined;
    if (handler === undefined) {
      const row = slots[slot + SLOT_ROW] as Row;
      if (row === NONE) continue;
      deliver(state, channel, event, startVersion, row);
      if (state._runaway === undefined) continue;
      break;
    }
    const owner = slots[slot + SLOT_OWNER];
    const bag = slots[slot + SLOT_BAG] as StoredBag;
    // This is an inlined copy of `callHandler`. Inlining makes an emit to one handler 1.9 times as
    // fast.
    try {
      // The JavaScript engine can inline `handler(event)`, but not `handler.call(...)`.
      const result = owner === undefined ? handler(event) : handler.call(owner, event);
      if (result !== undefined) reportRejection(state, result, bag, event, handler, owner);
    } catch (error) {
      handleError(state, error, event, handler, owner);
    }
    if (state._runaway === undefined) continue;
    recordRunawayCall(state, event, handler, owner);
    break;
  }
  endIteration(state._store, bucket);
}

/**
 * Like `broadcast`, but makes every check for every handler, as cancelable events and probes
 * require.
 */
export function broadcastWithChecks(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  bucket: PriorityBucket,
): void {
  const slots = bucket._slots;
  const end = endAsOf(state._store, bucket, startVersion);
  bucket._iterations++;
  // `isStopped` throws if the event is a proxy of a cancelable event.
  try {
    for (let slot = 0; slot < end && !isStopped(state, channel, event); slot += STRIDE) {
      const row = slots[slot + SLOT_ROW] as Row;
      if (row !== NONE) deliver(state, channel, event, startVersion, row);
    }
  } finally {
    endIteration(state._store, bucket);
  }
}

/** Like `broadcast`, for a tick on a bus that has time scales. */
export function broadcastScaled(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  bucket: PriorityBucket,
): void {
  const slots = bucket._slots;
  const end = endAsOf(state._store, bucket, startVersion);
  bucket._iterations++;
  for (let slot = 0; slot < end && state._runaway === undefined; slot += STRIDE) {
    const handler = slots[slot + SLOT_HANDLER] as AnyHandler | undefined;
    if (handler === undefined) {
      const row = slots[slot + SLOT_ROW] as Row;
      if (row !== NONE) deliver(state, channel, event, startVersion, row);
    } else {
      const bag = slots[slot + SLOT_BAG] as StoredBag;
      const tick = eventFor(state, channel, bag, event);
      callHandler(state, bag, handler, slots[slot + SLOT_OWNER], tick);
    }
  }
  endIteration(state._store, bucket);
}

/**
 * Delivers to the rows that a target has in a targeted bucket. Most often there is at most one row.
 */
export function deliverToTarget(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  bucket: PriorityBucket,
  first: Row,
): void {
  const store = state._store;
  const head = headOf(store, first, bucket._id);
  if (head === NONE) return;
  if (isAlone(store, head)) deliver(state, channel, event, startVersion, head);
  else deliverToList(state, channel, event, startVersion, head);
}

function deliverToList(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  head: Row,
): void {
  const store = state._store;
  const newest = newestIn(store, head);
  // Handlers may change the list, so its rows are first copied to the shared stack.
  const { _stack: stack, _stackTop: base } = state;
  let top = base;
  for (let row = newest; row !== NONE; row = olderThan(store, row, newest)) stack[top++] = row;
  state._stackTop = top;
  while (top > base) deliver(state, channel, event, startVersion, stack[--top]!);
  state._stackTop = base;
}
