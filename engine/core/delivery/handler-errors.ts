/** Rule 9: where the errors of handlers go. */
import { AbortError } from '../checks/abort-error.js';
import { isFunction, isObject } from '../checks/arguments.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import type { StoredBag } from '../store/types.js';
import type { BusState } from './bus-state.js';
import { detectStackOverflow, endRunaway } from './runaway.js';
import type { DeliveryBag, ErrorContext } from './types.js';

/** Gives an error to `onError`. Returns what is left for the emit to throw. */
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

/** Ends a runaway that has unwound to the outermost emit. */
export function reportRunaway(state: BusState, event: object): Errors {
  // It has left no handler if it ran through observers alone.
  const { handler = () => {}, owner } = state._runaway!.at(-1) ?? {};
  const errors = handleError(state, endRunaway(state), event, handler, owner);
  // One that `onError` itself set off is thrown, as telling `onError` would set it off again.
  return state._runaway ? mergeErrors(errors, [endRunaway(state)]) : errors;
}

/** Reports an async handler's rejection, unless disposing its own bag caused it. */
export function reportRejection(
  state: BusState,
  result: unknown,
  bag: StoredBag,
  event: object,
  handler: ErrorContext['handler'],
  owner: unknown,
): void {
  // Not `instanceof Promise`: zone.js replaces that class, and each frame has its own.
  if (!isObject(result) || !isFunction((result as Partial<PromiseLike<unknown>>).then)) return;
  watchPromise(state, Promise.resolve(result), bag as DeliveryBag, { event, handler, owner });
}

/** This is a separate function so that its closures cost nothing when a handler returns no promise. */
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

function isOwnAbort(error: Error | undefined, bag: DeliveryBag): boolean {
  if (error?.name !== 'AbortError' || !bag._disposed) return false;
  // Node's APIs wrap a signal's reason as the `cause`, and Firefox drops it when a body is read.
  return (error.cause ?? error) instanceof AbortError || (bag._aborted && !error.cause);
}
