/** Opening and closing lanes, and filing records under their targets. */
import type { Channel } from './channel.js';
import { Inbox } from './inbox.js';
import { insert, isLane, Lane, remove } from './lane.js';
import type { SubscriptionRecord } from './record.js';
import type { Store } from './store.js';
import { TargetMap } from './target-map.js';

/** Higher priority first, then the more derived class, then targeted before untargeted. */
const deliveryOrder = (a: Lane, b: Lane): number =>
  b._priority - a._priority ||
  b._channel._lineage.length - a._channel._lineage.length ||
  (a._targets ? -1 : 1);

function laneFor(store: Store, channel: Channel, priority: number, targeted: boolean): Lane {
  const lanes = channel._lanes;
  for (let at = 0; at < lanes.length; at++) {
    const lane = lanes[at]!;
    const isAlike = lane._channel === channel && lane._priority === priority;
    if (isAlike && (lane._targets !== undefined) === targeted) return lane;
  }
  return openLane(store, channel, priority, targeted);
}

function openLane(store: Store, channel: Channel, priority: number, targeted: boolean): Lane {
  const lane = new Lane(channel, priority);
  if (targeted) {
    lane._targets = new TargetMap();
    store._targetedLanes.add(lane);
  }
  for (const heir of channel._heirs) heir._setLanes([...heir._lanes, lane].sort(deliveryOrder));
  return lane;
}

/** What a targeted lane has for one target: its one record, or an inner lane of several. */
export function heldFor(lane: Lane, key: unknown): SubscriptionRecord | Lane | undefined {
  return Inbox._find(key, lane) ?? lane._targets!._get(key);
}

/** Takes what `heldFor` finds out of its place. */
export function unfile(lane: Lane, key: unknown): void {
  const record = Inbox._find(key, lane);
  if (record) Inbox._remove(record);
  else lane._targets!._delete(key);
}

/** Gives a new record the lane where emits will meet it. */
export function route(
  store: Store,
  record: SubscriptionRecord,
  channel: Channel,
  priority: number,
): void {
  const key = record._target;
  const lane = (record._lane = laneFor(store, channel, priority, key !== undefined));
  if (key !== undefined) file(record, lane, key);
}

function file(record: SubscriptionRecord, lane: Lane, key: unknown): void {
  let held = heldFor(lane, key);
  if (held === undefined) {
    if (!Inbox._add(record)) lane._targets!._add(key, record);
    return;
  }
  if (!isLane(held)) {
    const first = held;
    unfile(lane, key);
    remove(first);
    lane._targets!._add(key, (held = first._lane = new Lane(lane._channel, lane._priority, lane)));
    insert(first);
  }
  record._lane = held;
}

const isEmpty = (lane: Lane): boolean =>
  lane._end === lane._holes && !lane._parkedEnd && !lane._targets?._size;

/** After a record has left: forgets its target, and then its lane, if nothing else needs them. */
export function unroute(record: SubscriptionRecord): void {
  const lane = record._lane!;
  const outer = lane._outer;
  if (outer._targets !== undefined && (lane === outer || isEmpty(lane)))
    unfile(outer, record._target);
  if (isEmpty(outer)) closeLane(record._bag._store, outer);
}

function closeLane(store: Store, lane: Lane): void {
  store._targetedLanes.delete(lane);
  for (const heir of lane._channel._heirs) {
    heir._setLanes(heir._lanes.filter((other) => other !== lane));
  }
}
