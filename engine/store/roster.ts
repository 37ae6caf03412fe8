/**
 * Finding a subscription in its bag, to refuse a duplicate and to serve `off`. A small bag is
 * scanned, which beats any map; one that outgrows that gets an index.
 */
import type { SubscriptionBag } from '../bags/subscription-bag.js';
import type { Channel } from './channel.js';
import type { SubscriptionRecord } from './record.js';
import { TargetMap } from './target-map.js';

const SCAN_LIMIT = 16;

/** A handler's one subscription to a class, or its several by target. */
type Filed = SubscriptionRecord | TargetMap<SubscriptionRecord>;

/** By class, then by handler: in a `WeakMap`, which reuses a deleted key's place as no `Map` does. */
export type Roster = Map<Channel, WeakMap<object, Filed>>;

export function index(record: SubscriptionRecord): void {
  const bag = record._bag;
  if (bag._roster) {
    const channel = record._lane!._channel;
    const byHandler = bag._roster.get(channel) ?? new WeakMap<object, Filed>();
    let filed = byHandler.get(record._handler!);
    if (filed && !(filed instanceof TargetMap)) {
      const first = filed;
      (filed = new TargetMap<SubscriptionRecord>())._add(first._target, first);
    }
    filed?._add(record._target, record);
    bag._roster.set(channel, byHandler.set(record._handler!, filed ?? record));
  } else if (bag._size > SCAN_LIMIT) {
    bag._roster = new Map();
    for (let each = bag._first; each; each = each._next) if (each._lane) index(each);
  }
}

export function unindex(record: SubscriptionRecord): void {
  const byHandler = record._bag._roster?.get(record._lane!._channel);
  const filed = byHandler?.get(record._handler!);
  if (filed instanceof TargetMap && filed._size > 1) filed._delete(record._target);
  else byHandler?.delete(record._handler!);
}

/** The bag's subscription of this class, handler and target. A `null` target matches any. */
export function find(
  bag: SubscriptionBag,
  channel: Channel,
  handler: Function,
  target: null,
): Filed | undefined;
export function find(
  bag: SubscriptionBag,
  channel: Channel,
  handler: Function,
  target: unknown,
): SubscriptionRecord | undefined;
export function find(
  bag: SubscriptionBag,
  channel: Channel,
  handler: Function,
  target: unknown,
): Filed | undefined {
  let found = bag._roster ? bag._roster.get(channel)?.get(handler) : bag._first;
  if (found instanceof TargetMap) return target === null ? found : found._get(target);
  for (; found; found = bag._roster ? undefined : found._next) {
    if (
      found._handler === handler &&
      found._lane!._channel === channel &&
      (target === null || [found._target].includes(target))
    ) {
      break;
    }
  }
  return found;
}
