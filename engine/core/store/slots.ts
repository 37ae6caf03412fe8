/**
 * The slots of an untargeted bucket: one for each active row, oldest first. A slot has a copy of
 * the row's handler, owner and bag, so that an emit reads one contiguous array. Reading the rows
 * instead took 2.5 times as long.
 *
 *    plain        │ handler │ owner │ bag │ row  │   an emit calls the handler directly
 *    with checks  │    ·    │ owner │ bag │ row  │   an emit reads the row, for a filter or `once`
 *    hole         │    ·    │   ·   │  ·  │ NONE │   left by a row that ended or was paused
 */
import type { PriorityBucket } from './channel.js';
import { NONE, SLOT, SLOT_BAG, SLOT_HANDLER, SLOT_OWNER, SLOT_ROW, STRIDE } from './layout.js';
import { nextCapacity, resized } from './rows.js';
import { handlerOrRefAt, isActiveSince, type Store } from './store.js';
import type { Row, StoredBag } from './types.js';

/** How many unused slots a bucket may keep. */
const SPARE_CAPACITY = 1024;

export function addSlot(store: Store, bucket: PriorityBucket, row: Row, bag: StoredBag): void {
  const slot = bucket._end;
  if (slot + STRIDE > bucket._slots.length)
    reallocateSlots(bucket, nextCapacity(slot / STRIDE) * STRIDE);
  const entry = handlerOrRefAt(store, row);
  store._rows._setInt(row, SLOT, slot);
  const slots = bucket._slots;
  slots[slot + SLOT_HANDLER] =
    typeof entry === 'function' ? entry : entry._isPlain ? entry._handler : undefined;
  slots[slot + SLOT_OWNER] = bag._owner;
  slots[slot + SLOT_BAG] = bag;
  slots[slot + SLOT_ROW] = row;
  bucket._end = slot + STRIDE;
}

export function clearSlot(store: Store, bucket: PriorityBucket, row: Row): void {
  const slot = store._rows._int(row, SLOT);
  const slots = bucket._slots;
  slots[slot + SLOT_HANDLER] = slots[slot + SLOT_OWNER] = slots[slot + SLOT_BAG] = undefined;
  slots[slot + SLOT_ROW] = NONE;
  bucket._holes += STRIDE;
}

/**
 * Compacts the slots once more than half of them are holes. Compaction then moves at most one slot
 * for each removed row, so unsubscribing is O(1) amortized.
 */
export function compactSlotsIfHalfEmpty(store: Store, bucket: PriorityBucket): void {
  if (bucket._holes * 2 > bucket._end && bucket._iterations === 0) compactSlots(store, bucket);
}

/** Returns the index at which an emit stops, to skip the rows activated after `startVersion`. */
export function endAsOf(store: Store, bucket: PriorityBucket, startVersion: number): number {
  return store._version === startVersion ? bucket._end : skipNewer(store, bucket, startVersion);
}

function skipNewer(store: Store, bucket: PriorityBucket, startVersion: number): number {
  let end = bucket._end;
  while (
    end > 0 &&
    !isActiveSince(store, bucket._slots[end - STRIDE + SLOT_ROW] as Row, startVersion)
  ) {
    end -= STRIDE;
  }
  return end;
}

/** Ends an iteration over the slots, which the caller began by incrementing `_iterations`. */
export function endIteration(store: Store, bucket: PriorityBucket): void {
  bucket._iterations--;
  if (bucket._holes !== 0) compactSlotsIfWorthwhile(store, bucket);
}

/** Compacts the slots once skipping the holes has cost about as much as compacting would. */
function compactSlotsIfWorthwhile(store: Store, bucket: PriorityBucket): void {
  const holes = bucket._holes;
  bucket._holesVisited += holes;
  // Moving a slot costs as much as skipping four holes. During another iteration, compacting also
  // has to copy the array.
  const compactionCost = bucket._end * 4 + bucket._iterations * 2048;
  if (bucket._holesVisited + holes * 8 > compactionCost) compactSlots(store, bucket);
}

/** Removes the holes, and keeps the order of the other slots. */
function compactSlots(store: Store, bucket: PriorityBucket): void {
  if (bucket._iterations > 0) reallocateSlots(bucket, bucket._slots.length);
  const slots = bucket._slots;
  let end = 0;
  for (let slot = 0; slot < bucket._end; slot += STRIDE) {
    const row = slots[slot + SLOT_ROW] as Row;
    if (row === NONE) continue;
    store._rows._setInt(row, SLOT, end);
    slots[end + SLOT_HANDLER] = slots[slot + SLOT_HANDLER];
    slots[end + SLOT_OWNER] = slots[slot + SLOT_OWNER];
    slots[end + SLOT_BAG] = slots[slot + SLOT_BAG];
    slots[end + SLOT_ROW] = row;
    end += STRIDE;
  }
  for (let index = end; index < bucket._end; index++) slots[index] = undefined;
  bucket._end = end;
  bucket._holes = 0;
  bucket._holesVisited = 0;

  shrinkSlots(bucket);
}

/**
 * Shrinks the array of slots once most of it is unused, but keeps the capacity that paused rows
 * will need when they resume.
 */
export function shrinkSlots(bucket: PriorityBucket): void {
  const needed = Math.max(bucket._end, bucket._size * STRIDE);
  if (bucket._slots.length > needed * 4 + SPARE_CAPACITY * STRIDE) reallocateSlots(bucket, needed);
}

/**
 * Gives the bucket a new array. An emit in progress keeps iterating over the old one, which is no
 * longer updated when a row ends or is paused. The old array's handlers are therefore erased, which
 * makes that emit check each row.
 */
export function reallocateSlots(bucket: PriorityBucket, length: number): void {
  const old = bucket._slots;
  bucket._slots = resized(old, length);
  if (bucket._iterations === 0) return;
  for (let slot = 0; slot < bucket._end; slot += STRIDE) old[slot + SLOT_HANDLER] = undefined;
}
