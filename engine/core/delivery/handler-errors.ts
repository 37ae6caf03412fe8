/** Decides where the errors of handlers go. This is delivery rule 9. */
import { AbortError } from '../checks/abort-error.js';
import { isFunction, isObject } from '../checks/arguments.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import type { StoredBag } from '../store/types.js';
import type { BusState } from './bus-state.js';
import { detectStackOverflow, endRunaway } from './runaway.js';
import type { DeliveryBag, ErrorContext } from './types.js';

/**
 * Passes an error to `onError`, and returns the errors that the emit must still throw. A stack
 * overflow in deeply nested emits is not passed on, because it is reported once, as a runaway.
 */
export function handleError(
  state: BusState,
  error: unknown,
  event: object,
  handler: ErrorContext['handler'],
  owner: unknown,
): Errors {
  if (detectStackOverflow(state, error)) return undefined;
  if (!state._onError) return [error];
  const left = tryCall(state._onError, undefined, error, { event, handler, owner });
  return left && detectStackOverflow(state, left[0]) ? undefined : left;
}

/** Ends and reports a runaway, once every emit but the outermost has returned. */
export function reportRunaway(state: BusState, event: object): Errors {
  // No handler was recorded if the emits nested only through `whileObserved` functions.
  const { handler = () => {}, owner } = state._runaway!.at(-1) ?? {};
  const errors = handleError(state, endRunaway(state), event, handler, owner);
  // If `onError` itself caused another runaway, the new error is thrown. Passing that error to
  // `onError` would cause yet another runaway.
  return state._runaway ? mergeErrors(errors, [endRunaway(state)]) : errors;
}

/**
 * If a handler's result is a promise, arranges for its rejection to be reported. The rejection is
 * ignored if it was caused by disposing the handler's own bag.
 */
export function reportRejection(
  state: BusState,
  result: unknown,
  bag: StoredBag,
  event: object,
  handler: ErrorContext['handler'],
  owner: unknown,
): void {
  // `instanceof Promise` would not do: zone.js replaces that class, and each iframe has its own.
  if (!isObject(result) || !isFunction((result as Partial<PromiseLike<unknown>>).then)) return;
  watchPromise(state, Promise.resolve(result), bag as DeliveryBag, { event, handler, owner });
}

/**
 * This is a separate function so that its closures cost nothing when a handler returns no promise.
 */
function watchPromise(
  state: BusState,
  promise: Promise<unknown>,
  bag: DeliveryBag,
  { event, handler, owner }: ErrorContext,
): void {
  const onRejected = (error: unknown): Errors =>
    isOwnAbort(error as Error | undefined, bag)
      ? undefined
      : handleError(state, error, event, handler, owner);
  const collector = state._promiseCollector;
  if (collector?._depth === state._depth && collector._type === event.constructor) {
    collector._add(promise, bag, onRejected);
  } else {
    promise.catch((error) => throwIfAny(onRejected(error)));
  }
}

/**
 * Whether an error is the abort of a wait such as `next`, or of a `fetch`, that ended because this
 * bag was disposed.
 */
function isOwnAbort(error: Error | undefined, bag: DeliveryBag): boolean {
  if (error?.name !== 'AbortError' || !bag._disposed) return false;
  // Node's APIs wrap a signal's reason as the `cause`. Firefox loses the reason if a response body
  // is being read.
  return (error.cause ?? error) instanceof AbortError || (bag._aborted && !error.cause);
}
