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
  if (bag._roster !== undefined) enter(bag._roster, record);
  else if (bag._size > SCAN_LIMIT) openRoster(bag);
}

function openRoster(bag: SubscriptionBag): void {
  const roster: Roster = (bag._roster = new Map());
  for (let each = bag._first; each; each = each._next) if (each._lane) enter(roster, each);
}

function enter(roster: Roster, record: SubscriptionRecord): void {
  const channel = record._lane!._channel;
  const byHandler = roster.get(channel) ?? new WeakMap<object, Filed>();
  let filed = byHandler.get(record._handler!);
  if (filed && !(filed instanceof TargetMap)) {
    const first = filed;
    (filed = new TargetMap<SubscriptionRecord>())._add(first._target, first);
  }
  filed?._add(record._target, record);
  roster.set(channel, byHandler.set(record._handler!, filed ?? record));
}

export function unindex(record: SubscriptionRecord): void {
  const roster = record._bag._roster;
  if (roster === undefined) return;
  const byHandler = roster.get(record._lane!._channel);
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
  if (bag._roster !== undefined) return lookUp(bag._roster.get(channel)?.get(handler), target);
  for (let record = bag._first; record !== undefined; record = record._next) {
    const isAlike = record._handler === handler && record._lane!._channel === channel;
    if (isAlike && aimsAt(record, target)) return record;
  }
  return undefined;
}

/** `includes` compares as a `Map` does. */
const aimsAt = (record: SubscriptionRecord, target: unknown): boolean =>
  target === null || [record._target].includes(target);

function lookUp(filed: Filed | undefined, target: unknown): Filed | undefined {
  if (filed instanceof TargetMap) return target === null ? filed : filed._get(target);
  return filed && aimsAt(filed, target) ? filed : undefined;
}
