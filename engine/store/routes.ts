/** Opening and closing lanes, and filing records under their targets. */
import type { Channel } from './channel.js';
import { insert, isLane, Lane } from './lane.js';
import type { SubscriptionRecord } from './record.js';
import type { Store } from './store.js';
import { TargetMap } from './target-map.js';

/** Higher priority first, then the more derived class, then targeted before untargeted. */
const deliveryOrder = (a: Lane, b: Lane): number =>
  b._priority - a._priority ||
  b._channel._lineage.length - a._channel._lineage.length ||
  (a._targets ? -1 : 1);

function openLane(store: Store, channel: Channel, priority: number, targeted: boolean): Lane {
  for (const lane of channel._lanes) {
    if (lane._channel === channel && lane._priority === priority && !lane._targets !== targeted) {
      return lane;
    }
  }
  const lane = new Lane(channel, priority);
  if (targeted) {
    lane._targets = new TargetMap();
    store._targetedLanes.add(lane);
  }
  for (const heir of channel._heirs) heir._setLanes([...heir._lanes, lane].sort(deliveryOrder));
  return lane;
}

/** Gives a new record the lane where emits will meet it. */
export function route(
  store: Store,
  record: SubscriptionRecord,
  channel: Channel,
  priority: number,
): void {
  const target = record._target;
  const lane = openLane(store, channel, priority, target !== undefined);
  let held = lane._targets?._get(target);
  if (!held) {
    lane._targets?._add(target, record);
  } else if (!isLane(held)) {
    const first = held;
    lane._targets!._delete(target);
    lane._targets!._add(target, (held = first._lane = new Lane(channel, priority, lane)));
    insert(first);
  }
  record._lane = held ?? lane;
}

/** After a record has left: forgets its target, and then its lane, if nothing else needs them. */
export function unroute(store: Store, lane: Lane, target: unknown): void {
  if (lane._end > lane._holes || lane._parkedEnd) return;
  const outer = lane._outer;
  outer._targets?._delete(target);
  if (outer._targets?._size) return;
  store._targetedLanes.delete(outer);
  for (const heir of lane._channel._heirs)
    heir._setLanes(heir._lanes.filter((other) => other !== outer));
}
