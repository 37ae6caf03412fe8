import { syncObservers } from '../bus/observers.js';
import type { Errors } from '../errors/collected.js';
import type { CancelableEvent } from '../events/cancelable-event.js';
import type { Channel } from '../store/channel.js';
import type { Fate } from '../store/fate.js';
import { type AnyHandler, endQuietly, type SubscriptionRecord } from '../store/record.js';
import type { Store } from '../store/store.js';
import { report, watchResult } from './failures.js';
import { unwind } from './runaway.js';

export function isCanceled(channel: Channel, event: object): boolean {
  return channel._cancelable === true && (event as CancelableEvent).canceled;
}

export function isStopped(store: Store, channel: Channel, event: object): boolean {
  return store._runaway !== undefined || isCanceled(channel, event);
}

/** Delivers an event to one subscription, with every check that the rules call for. */
export function deliver(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  newest: number,
  record: SubscriptionRecord,
): Errors {
  const { _stamp: stamp, _guard: guard, _bag: bag } = record;
  if (stamp === 0 || stamp > newest || isStopped(store, channel, event)) return errors;
  const handler = record._handler!;
  const owner = record._owner ?? bag.owner;
  if (guard !== undefined) {
    // An abort listener that runs before ours may emit, and a finalizer runs late.
    if (guard._signal?.aborted || (bag._weakOwner && !owner)) return errors;
    if (guard._filter) {
      let accepted;
      try {
        accepted = guard._filter.call(owner, event);
      } catch (error) {
        errors = report(store, errors, error, event, handler, owner);
      }
      unwind(store, event, handler, owner);
      // A filter is a user's function, and may have done anything.
      if (!accepted || record._stamp !== stamp || isStopped(store, channel, event)) return errors;
    }
    if (guard._once) endQuietly(record);
  }
  return call(store, event, errors, handler, owner, bag);
}

/** Calls one handler, and deals with what it throws or returns. */
export function call(
  store: Store,
  event: object,
  errors: Errors,
  handler: AnyHandler,
  owner: unknown,
  bag: Fate,
): Errors {
  try {
    store._probe?._call(handler, owner);
    const result = handler.call(owner, event);
    if (result !== undefined) watchResult(store, result, bag, event, handler, owner);
  } catch (error) {
    errors = report(store, errors, error, event, handler, owner);
  }
  unwind(store, event, handler, owner);
  // After the handler, which an observer could otherwise outrun by destroying its owner.
  return syncObservers(store, errors);
}
