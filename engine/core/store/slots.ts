/**
 * The slots of an untargeted lane: its active rows, oldest first. Each has a copy of its handler
 * and owner, so that a broadcast reads one run of memory; reading the rows took 2.5 times as long.
 *
 *   plain    │ handler │ owner  │ row  │   a walk calls it from here
 *   guarded  │    ·    │ owner  │ row  │   a walk goes to the row
 *   hole     │    ·    │   ·    │ NONE │
 *
 * A handler may end its own subscription and then return a promise, whose fate depends on its
 * holder. So a slot that loses its handler under a walk has the holder in the owner's place.
 */
import { nextCapacity, resized } from './array-growth.js';
import type { PriorityBucket } from './channel.js';
import { NONE, SLOT, SLOT_BAG, SLOT_HANDLER, SLOT_OWNER, SLOT_ROW, STRIDE } from './layout.js';
import { handlerOrRefAt, isActiveSince, type Store } from './store.js';
import type { Row, StoredBag } from './types.js';

/** The room that a lane keeps without needing it, in subscriptions. */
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

/** After `vacate`: closes the holes once they are half, so that each pays for at most one move. */
export function compactSlotsIfHalfEmpty(store: Store, bucket: PriorityBucket): void {
  if (bucket._holes * 2 > bucket._end && bucket._iterations === 0) compactSlots(store, bucket);
}

/** Where the slots end without those that became active after the clock read `moment`. */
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

/** Ends a walk, which began by counting itself among the lane's `_walkers`. */
export function endIteration(store: Store, bucket: PriorityBucket): void {
  bucket._iterations--;
  if (bucket._holes !== 0) compactSlotsIfWorthwhile(store, bucket);
}

/** Closes the holes once walking past them has cost as much as that will. */
function compactSlotsIfWorthwhile(store: Store, bucket: PriorityBucket): void {
  const holes = bucket._holes;
  bucket._holesVisited += holes;
  // Moving a slot costs about four holes. Under another walk it also takes a copy of the lane.
  const price = bucket._end * 4 + bucket._iterations * 2048;
  if (bucket._holesVisited + holes * 8 > price) compactSlots(store, bucket);
}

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

/** Gives back the room that a burst took, once most of it stands empty. Paused rows keep theirs. */
export function shrinkSlots(bucket: PriorityBucket): void {
  const needed = Math.max(bucket._end, bucket._size * STRIDE);
  if (bucket._slots.length > needed * 4 + SPARE_CAPACITY * STRIDE) reallocateSlots(bucket, needed);
}

/** Gives the lane a new array. Walks keep the old, which no longer follows what ends or pauses. */
export function reallocateSlots(bucket: PriorityBucket, length: number): void {
  const old = bucket._slots;
  bucket._slots = resized(old, length);
  if (bucket._iterations === 0) return;
  for (let slot = 0; slot < bucket._end; slot += STRIDE) old[slot + SLOT_HANDLER] = undefined;
}
