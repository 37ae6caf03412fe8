import type { SubscriptionBag } from '../bags/subscription-bag.js';
import { settle, syncObservers } from '../bus/observers.js';
import { replay } from '../delivery/retained.js';
import { demand, demandHandler, isInstance } from '../errors/arguments.js';
import { ANY_RULES, checkOptions, SUBSCRIBE_RULES } from '../errors/options.js';
import { enlist } from './bag-list.js';
import { type Channel, channelFor } from './channel.js';
import {
  type AnyHandler,
  DetailedRecord,
  end,
  endQuietly,
  type Guard,
  place,
  SubscriptionRecord,
} from './record.js';
import { find, index } from './roster.js';
import { route } from './routes.js';
import { watchSignal } from './signals.js';
import { keyOf } from './store.js';
import { TargetMap } from './target-map.js';

/** `SubscribeOptions` as the store sees them, their types having been checked at the door. */
export interface Terms {
  readonly priority?: number | undefined;
  readonly target?: unknown;
  readonly once?: boolean | undefined;
  readonly filter?: Function | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly replay?: boolean | undefined;
}

function guardFor(
  bag: SubscriptionBag,
  terms: Terms | undefined,
  once: boolean | undefined,
  onEnd: (() => void) | undefined,
): Guard | undefined {
  const filter = terms?.filter as AnyHandler | undefined;
  const signal = terms?.signal;
  once ||= terms?.once;
  return once || (filter ?? signal ?? onEnd ?? bag._weakOwner) !== undefined
    ? { _once: once, _filter: filter, _signal: signal, _onEnd: onEnd }
    : undefined;
}

/**
 * Makes a subscription from checked arguments, or returns its twin if the bag has one. What cannot
 * be made, in a disposed bag or under an aborted signal, comes back already ended.
 *
 * Every public method is exactly two calls above this, which is how the profiler finds its caller.
 */
export function open(
  bag: SubscriptionBag,
  channel: Channel,
  handler: Function,
  terms: Terms | undefined,
  target: unknown,
  once?: boolean,
  onEnd?: () => void,
): SubscriptionRecord {
  const store = bag._store;
  const signal = terms?.signal;
  if (bag._disposed === true || signal?.aborted) {
    onEnd?.();
    return new SubscriptionRecord(bag);
  }

  const key = keyOf(store, target);
  const twin = find(bag, channel, handler, key);
  if (twin !== undefined) {
    // An abort listener that runs before ours may subscribe anew.
    if (!twin._guard?._signal?.aborted) return twin;
    end(twin);
  }

  const guard = guardFor(bag, terms, once, onEnd);
  const isPlain = guard === undefined && key === undefined;
  const record = isPlain ? new SubscriptionRecord(bag) : new DetailedRecord(bag);
  if (key !== undefined) {
    record._target = key;
    record._owner = bag._owner;
  }
  if (guard !== undefined) {
    record._guard = guard;
    if (signal) watchSignal(signal, record);
  }
  record._handler = handler as AnyHandler;
  route(store, record, channel, terms?.priority ?? 0);
  enlist(record);
  index(record);
  place(record);
  store._probe?._made(record);
  if (!terms?.replay && store._unsettled !== true) return record;

  // Replay goes first: an observer's `start` may retain an event, which would then arrive twice.
  const errors = syncObservers(store, terms?.replay ? replay(record, channel, target) : undefined);
  // The caller gets the error and never the wait, which no one could then end or catch.
  if (errors && onEnd) endQuietly(record);
  settle(store, errors);
  return record;
}

export function checkSubscription(
  handler: unknown,
  options?: object,
  rules = SUBSCRIBE_RULES,
): void {
  demandHandler(handler);
  if (options === undefined) return;
  // Other emitters take a context here.
  demand(!isInstance(options), 'options (to set "this", use bus.bag(owner))', options);
  checkOptions(options, rules);
}

/** Checks a user's arguments and makes the subscription. */
export function subscribe(
  bag: SubscriptionBag,
  type: unknown,
  handler: Function,
  options: Terms | undefined,
  target: unknown,
  once?: boolean,
): SubscriptionRecord {
  const channel = channelFor(bag._store, type);
  checkSubscription(handler, options);
  return open(bag, channel, handler, options, target, once);
}

export function subscribeToAll(
  bag: SubscriptionBag,
  handler: Function,
  options: Terms | undefined,
): SubscriptionRecord {
  checkSubscription(handler, options, ANY_RULES);
  return open(bag, bag._store._root, handler, options, undefined);
}

/** Ends the bag's subscriptions of this class and handler. Returns whether it had any. */
export function unsubscribe(bag: SubscriptionBag, type: unknown, handler: Function): boolean {
  const channel = channelFor(bag._store, type);
  demandHandler(handler);
  const size = bag._size;
  for (let found; (found = find(bag, channel, handler, null));) {
    if (found instanceof TargetMap) found._values().forEach(end);
    else end(found);
  }
  const endedAny = bag._size < size;
  settle(bag._store);
  return endedAny;
}
