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
import type { Lane } from './channel.js';
import { NONE, SLOT, SLOT_HANDLER, SLOT_OWNER, SLOT_ROW, STRIDE } from './layout.js';
import { grown, resized } from './room.js';
import { entryAt, holderAt, isActiveSince, type Store } from './store.js';
import type { Holder, Row } from './types.js';

/** The room that a lane keeps without needing it, in subscriptions. */
const SPARE_ROOM = 1024;

export function occupy(store: Store, lane: Lane, row: Row, owner: unknown): void {
  const slot = lane._end;
  if (slot + STRIDE > lane._slots.length) move(store, lane, grown(slot / STRIDE) * STRIDE);
  const entry = entryAt(store, row);
  store._rows._setInt(row, SLOT, slot);
  const slots = lane._slots;
  slots[slot + SLOT_HANDLER] =
    typeof entry === 'function' ? entry : entry._plain ? entry._handler : undefined;
  slots[slot + SLOT_OWNER] = owner;
  slots[slot + SLOT_ROW] = row;
  lane._end = slot + STRIDE;
}

export function vacate(store: Store, lane: Lane, row: Row, holder: Holder): void {
  const slot = store._rows._int(row, SLOT);
  const slots = lane._slots;
  const walked = lane._walkers > 0;
  if (walked) lane._vacated.push(slot);
  slots[slot + SLOT_HANDLER] = undefined;
  slots[slot + SLOT_OWNER] = walked ? holder : undefined;
  slots[slot + SLOT_ROW] = NONE;
  lane._holes += STRIDE;
}

/** After `vacate`: closes the holes once they are half, so that each pays for at most one move. */
export function closeManyHoles(store: Store, lane: Lane): void {
  if (lane._holes * 2 > lane._end && lane._walkers === 0) closeHoles(store, lane);
}

/** Where the slots end without those that became active after the clock read `moment`. */
export function endAsOf(store: Store, lane: Lane, moment: number): number {
  return store._clock === moment ? lane._end : skipNewer(store, lane, moment);
}

function skipNewer(store: Store, lane: Lane, moment: number): number {
  let end = lane._end;
  while (end > 0 && !isActiveSince(store, lane._slots[end - STRIDE + SLOT_ROW] as Row, moment)) {
    end -= STRIDE;
  }
  return end;
}

/** The holder of the plain slot that a walk has just called. */
export function holderOfSlot(store: Store, slots: unknown[], slot: number): Holder {
  return slots[slot + SLOT_HANDLER] === undefined
    ? (slots[slot + SLOT_OWNER] as Holder)
    : holderAt(store, slots[slot + SLOT_ROW] as Row);
}

/** Ends a walk, which began by counting itself among the lane's `_walkers`. */
export function leave(store: Store, lane: Lane): void {
  lane._walkers--;
  if (lane._holes !== 0) tidy(store, lane);
}

/** Closes the holes once walking past them has cost as much as that will. */
function tidy(store: Store, lane: Lane): void {
  const { _holes: holes, _vacated: vacated } = lane;
  lane._waste += holes;
  // Moving a slot costs about four holes. Under another walk it also takes a copy of the lane.
  const price = lane._end * 4 + lane._walkers * 2048;
  if (lane._waste + holes * 8 > price) closeHoles(store, lane);
  if (lane._walkers > 0) return;
  while (vacated.length > 0) lane._slots[vacated.pop()! + SLOT_OWNER] = undefined;
}

function closeHoles(store: Store, lane: Lane): void {
  if (lane._walkers > 0) move(store, lane, lane._slots.length);
  const slots = lane._slots;
  let end = 0;
  for (let slot = 0; slot < lane._end; slot += STRIDE) {
    const row = slots[slot + SLOT_ROW] as Row;
    if (row === NONE) continue;
    store._rows._setInt(row, SLOT, end);
    slots[end + SLOT_HANDLER] = slots[slot + SLOT_HANDLER];
    slots[end + SLOT_OWNER] = slots[slot + SLOT_OWNER];
    slots[end + SLOT_ROW] = row;
    end += STRIDE;
  }
  for (let index = end; index < lane._end; index++) slots[index] = undefined;
  lane._end = end;
  lane._holes = 0;
  lane._waste = 0;
  lane._vacated.length = 0;
  trim(store, lane);
}

/** Gives back the room that a burst took, once most of it stands empty. Paused rows keep theirs. */
export function trim(store: Store, lane: Lane): void {
  const needed = Math.max(lane._end, lane._size * STRIDE);
  if (lane._slots.length > needed * 4 + SPARE_ROOM * STRIDE) move(store, lane, needed);
}

/** Gives the lane a new array. Walks keep the old, which no longer follows what ends or pauses. */
function move(store: Store, lane: Lane, length: number): void {
  const old = lane._slots;
  lane._slots = resized(old, length);
  if (lane._walkers === 0) return;
  for (let slot = 0; slot < lane._end; slot += STRIDE) {
    if (old[slot + SLOT_HANDLER] === undefined) continue;
    old[slot + SLOT_HANDLER] = undefined;
    old[slot + SLOT_OWNER] = holderAt(store, old[slot + SLOT_ROW] as Row);
  }
}
