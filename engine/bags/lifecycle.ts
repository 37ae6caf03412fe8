/** How pausing and disposal spread through a tree of bags. */
import { settle, syncObservers } from '../bus/observers.js';
import { AbortError } from '../errors/abort-error.js';
import { isFunction } from '../errors/arguments.js';
import { attempt, type Errors, raise } from '../errors/collected.js';
import { disposeKey } from '../store/dispose-key.js';
import { end, place } from '../store/record.js';
import { leaveParent } from './children.js';
import type { Cleanup, SubscriptionBag } from './subscription-bag.js';

export function setEnabled(bag: SubscriptionBag, enabled: boolean): void {
  bag._enabled = enabled;
  updateListening(bag);
  settle(bag._store);
}

/** Brings a subtree in line with its switches, skipping the parts that already are. */
function updateListening(bag: SubscriptionBag): void {
  const listening = bag._enabled && (bag._parent?._listening ?? true);
  if (listening === bag._listening) return;
  bag._listening = listening;
  for (let record = bag._first; record !== undefined; record = record._next) {
    if (record._lane !== undefined) place(record);
  }
  for (let child = bag._children?._first; child; child = child._next) updateListening(child);
}

export function endOwnSubscriptions(bag: SubscriptionBag): void {
  bag._roster = undefined;
  while (bag._first !== undefined) end(bag._first);
}

/** The function that runs a cleanup, if it has one. */
export function cleanupMethod(cleanup: Cleanup): unknown {
  const methods = cleanup as Record<PropertyKey, unknown> | undefined;
  return [cleanup, methods?.dispose, methods?.unsubscribe, methods?.[disposeKey]].find(isFunction);
}

export function disposeTree(bag: SubscriptionBag): void {
  if (bag._disposed) return;
  leaveParent(bag);
  silence(bag);
  raise(cleanUp(bag, syncObservers(bag._store)));
}

/** The first pass runs no user code, so no cleanup can see a tree that is half alive. */
function silence(bag: SubscriptionBag): void {
  bag._disposed = true;
  if (bag._fate) bag._fate._disposed = true;
  endOwnSubscriptions(bag);
  for (let child = bag._children?._first; child; child = child._next) silence(child);
}

function cleanUp(bag: SubscriptionBag, errors: Errors): Errors {
  for (let child; (child = bag._children?._last);) {
    leaveParent(child);
    errors = cleanUp(child, errors);
  }
  bag._controller?.abort(new AbortError());
  for (let cleanup; (cleanup = bag._cleanups?.pop());) {
    errors = attempt(errors, cleanupMethod(cleanup) as Function, cleanup);
  }
  return bag._afterCleanups ? bag._afterCleanups(bag._owner as never, errors) : errors;
}
