/** Making and ending subscriptions, from arguments that have been checked. */
import { type Errors, join } from '../checks/collected.js';
import type { Channel } from '../store/channel.js';
import { NONE } from '../store/layout.js';
import { find, findAll } from '../store/roster.js';
import { laneFor } from '../store/routes.js';
import { isActive, keyOf } from '../store/store.js';
import { add, end, endAimedAt } from '../store/subscriptions.js';
import type { AnyHandler, Row } from '../store/types.js';
import { dispatch } from './dispatch.js';
import { Guard, guardAt, needsGuard, type Terms, ticketFor } from './guard.js';
import type { Hub } from './hub.js';
import { catchUp, settle } from './settle.js';
import { watchSignal } from './signals.js';
import type { Subscriber } from './types.js';

/** Subscribes with no handle, and so with no guard unless the terms or the bag call for one. */
export function subscribe(
  hub: Hub,
  bag: Subscriber,
  channel: Channel,
  handler: Function,
  terms: Terms | undefined,
  target: unknown,
): void {
  if (bag._weakOwner !== undefined || needsGuard(terms)) {
    subscribeGuarded(bag, channel, new Guard(hub, handler, terms), terms, target);
    return;
  }
  const store = hub._store;
  const key = keyOf(store, target);
  if (bag._disposed === true || findTwin(hub, bag, channel, handler, key) !== NONE) return;
  const lane = laneFor(store, channel, terms?.priority ?? 0, key !== undefined);
  add(store, bag, lane, handler as AnyHandler, key);
  settle(hub);
}

/**
 * Subscribes a guard and returns it, or returns that of its twin if the bag has one. What cannot be
 * made, in a disposed bag or under an aborted signal, comes back already ended. The caller settles.
 */
export function enter(
  bag: Subscriber,
  channel: Channel,
  guard: Guard,
  terms: Terms | undefined,
  target: unknown,
): Guard {
  const { _hub: hub, _signal: signal } = guard;
  const store = hub._store;
  if (bag._disposed || signal?.aborted) {
    guard._signal = undefined;
    guard._ended(signal?.aborted ? 'signal' : 'bag disposed');
    return guard;
  }

  const key = keyOf(store, target);
  const twin = findTwin(hub, bag, channel, guard._handler, key);
  if (twin !== NONE) return ticketFor(hub, twin) as Guard;

  guard._weakOwner = bag._weakOwner;
  if (signal) watchSignal(signal, guard);
  add(store, bag, laneFor(store, channel, terms?.priority ?? 0, key !== undefined), guard, key);
  return guard;
}

/** As `enter`, and then replays and settles. */
export function subscribeGuarded(
  bag: Subscriber,
  channel: Channel,
  guard: Guard,
  terms: Terms | undefined,
  target: unknown,
): Guard {
  const hub = guard._hub;
  const entered = enter(bag, channel, guard, terms, target);
  if (!guard._active) return entered;
  // Replay goes first: an observer's `start` may retain an event, which would then arrive twice.
  const errors = join(terms?.replay ? replay(guard, channel, target) : undefined, catchUp(hub));
  if (errors && guard._onEnd) {
    // The caller gets the error and never the wait, which no one could then end or catch.
    guard._onEnd = undefined;
    guard._end('disposed');
  }
  settle(hub, errors);
  return guard;
}

/** Rule 7: the subscription that makes a new one needless, or `NONE`. */
function findTwin(
  hub: Hub,
  bag: Subscriber,
  channel: Channel,
  handler: Function,
  key: unknown,
): Row {
  const twin = find(hub._store, bag, channel, handler, key);
  if (twin === NONE) return NONE;
  const guard = guardAt(hub._store, twin);
  // An abort listener that runs before ours may subscribe anew.
  if (guard?._signal?.aborted) {
    end(hub._store, twin, 'signal');
    return NONE;
  }
  if (guard) guard._doomed = false;
  hub._probe?.duplicate?.(twin);
  return twin;
}

/** Delivers the matching retained events to one new subscription, oldest first. */
function replay(guard: Guard, base: Channel, target: unknown): Errors {
  const hub = guard._hub;
  let errors: Errors;
  for (const kept of hub._retained._matching(base, target)) {
    // An earlier call may have ended the subscription, or released or replaced this event.
    if (!isActive(hub._store, guard._row) || !hub._retained._has(kept)) continue;
    const { _channel: channel, _event: event } = kept;
    errors = join(errors, dispatch(hub, channel, event, 'replay', guard._row));
  }
  return errors;
}

/** Ends the bag's subscriptions of this class and handler. Returns whether it had any. */
export function unsubscribe(
  hub: Hub,
  bag: Subscriber,
  channel: Channel,
  handler: Function,
): boolean {
  const rows = findAll(hub._store, bag, channel, handler);
  for (const row of rows) end(hub._store, row, 'off');
  settle(hub);
  return rows.length > 0;
}

/** Forgets the retained events about a target, and keeps the queued ones from its next life. */
export function dropEventsAbout(hub: Hub, target: unknown): void {
  hub._retained._drop(target);
  hub._queue._drop(target);
}

export function dropTarget(hub: Hub, target: unknown): void {
  endAimedAt(hub._store, keyOf(hub._store, target));
  dropEventsAbout(hub, target);
  settle(hub);
}
