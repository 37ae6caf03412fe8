import type { Channel } from './channel.js';
import { fateOf } from './fate.js';
import type { SubscriptionRecord } from './record.js';
import { STRIDE } from './stride.js';
import type { TargetMap } from './target-map.js';

/** The subscriptions of one class and priority: the untargeted ones, or the targeted ones. */
export class Lane {
  /**
   * Active subscriptions, oldest first. The handler and owner are copied here so that a broadcast
   * reads one run of memory and no records. A guarded one leaves its handler out, which sends the
   * emit to the record. The array keeps its length as `_end` moves, so that toggling allocates nothing.
   * A hole has no record and no handler, and may have a `Fate` in the owner's place.
   */
  _slots: unknown[] = [];
  _end = 0;
  /** How many slots below `_end` are empty. */
  _holes = 0;
  /** How many empty slots emits have walked past since the holes were last closed. */
  _waste = 0;
  /** How many emits are walking `_slots`. */
  _walkers = 0;
  /**
   * Records kept where `dropTarget` and `clear` find them and no walk does: the disabled ones, or in
   * a targeted lane, all that are not in an inner lane.
   */
  readonly _parked: (SubscriptionRecord | undefined)[] = [];
  _parkedEnd = 0;
  /**
   * Set in a targeted lane, which uses no slots itself. Most targets have one subscription, filed
   * as it is, active or not: in an entity's inbox, or else here. A target with more gets an inner lane.
   */
  _targets: TargetMap<SubscriptionRecord | Lane> | undefined;
  /** In an inner lane, the targeted lane that holds it; else itself. */
  declare readonly _outer: Lane;
  declare readonly _channel: Channel;
  declare readonly _priority: number;

  constructor(channel: Channel, priority: number, outer?: Lane) {
    this._outer = outer ?? this;
    this._channel = channel;
    this._priority = priority;
  }
}

/** Tells a lane from a record, faster than `instanceof` does. */
export const isLane = (held: SubscriptionRecord | Lane): held is Lane =>
  (held as Partial<Lane>)._slots !== undefined;

/** Where the slots end without those that became active after the clock read `newest`. */
export function endAsOf(lane: Lane, newest: number): number {
  let end = lane._end;
  for (; end > 0; end -= STRIDE) {
    const record = lane._slots[end - STRIDE] as SubscriptionRecord | undefined;
    if (record && record._stamp <= newest) break;
  }
  return end;
}

/** Closes the holes, in order. */
function compact(lane: Lane): void {
  const old = lane._slots;
  const slots = lane._walkers ? (lane._slots = [...old]) : old;
  let end = 0;
  for (let index = 0; index < lane._end; index += STRIDE) {
    const record = slots[index] as SubscriptionRecord | undefined;
    if (record !== undefined) {
      record._index = end;
      slots[end++] = record;
      slots[end++] = slots[index + 1];
      slots[end++] = slots[index + 2];
      // Emits in flight keep the old array, which no longer follows removals: send them to the record.
      if (slots !== old) old[index + 1] = undefined;
    }
  }
  slots.fill(undefined, end, lane._end);
  lane._end = end;
  lane._holes = lane._waste = 0;
  trim(lane);
}

/** After a walk: closes the holes once they are half of the lane, or have cost as much as that will. */
export function tidy(lane: Lane): void {
  const { _holes: holes, _end: end } = lane;
  // Moving a record costs about four holes. Under another walk it also takes a copy of the lane.
  const price = end * 4 + lane._walkers * 2048;
  if ((lane._waste += holes) + holes * 8 > price) compact(lane);
}

/** Gives back the room that a burst took, once most of it stands empty. */
function trim(lane: Lane): void {
  if (lane._slots.length + lane._parked.length > (lane._end + lane._parkedEnd * STRIDE) * 4 + 64) {
    lane._slots.length = lane._end;
    lane._parked.length = lane._parkedEnd;
  }
}

/** Puts a record in its lane: last in the slots if a walk should call it, else with the parked. */
export function insert(record: SubscriptionRecord): void {
  const lane = record._lane!;
  if (record._stamp !== 0 && lane._targets === undefined) {
    const slots = lane._slots;
    const index = (record._index = lane._end);
    slots[index] = record;
    slots[index + 1] = record._guard === undefined ? record._handler : undefined;
    slots[index + 2] = record._bag._owner;
    lane._end = index + STRIDE;
  } else {
    lane._parked[(record._index = lane._parkedEnd++)] = record;
  }
}

/** Takes a record out of its lane, from wherever `insert` put it. */
export function remove(record: SubscriptionRecord): void {
  const lane = record._lane!;
  const index = record._index;
  // A full call stack can stop a subscription half made or half ended.
  if (index < 0) return;
  record._index = -1;
  if (record._stamp !== 0 && lane._targets === undefined) {
    const slots = lane._slots;
    slots[index] = slots[index + 1] = undefined;
    slots[index + 2] = lane._walkers ? fateOf(record._bag) : undefined;
    // Half must be holes, so each removal pays for at most one move.
    if ((lane._holes += STRIDE) * 2 > lane._end && !lane._walkers) compact(lane);
  } else {
    const parked = lane._parked;
    const last = parked[--lane._parkedEnd]!;
    if (last !== record) parked[(last._index = index)] = last;
    parked[lane._parkedEnd] = undefined;
    trim(lane);
  }
}

/** A copy of the records, active and parked, in a lane, its inner lanes included. */
export function recordsIn(held: SubscriptionRecord | Lane | undefined): SubscriptionRecord[] {
  if (!held) return [];
  if (!isLane(held)) return [held];
  const active = held._slots.filter((_, index) => index % STRIDE === 0) as typeof held._parked;
  return [...active, ...held._parked, ...(held._targets?._values().filter(isLane) ?? [])].flatMap(
    recordsIn,
  );
}
