/** Decides where the errors of handlers go. This is delivery rule 9. */
import { isFunction, isObject } from '../checks/arguments.js';
import { AbortError } from '../checks/errors.js';
import type { StoredBag } from '../store/types.js';
import type { BusState, DeliveryBag } from './bus-state.js';
import type { ErrorContext } from './error-context.js';
import { collectError, operate } from './operation.js';
import { detectStackOverflow, endRunaway } from './runaway.js';

/**
 * Passes an error to `onError`, or else collects it for the end of the operation. A stack
 * overflow in deeply nested emits is not passed on, because it is reported once, as a runaway.
 */
export function handleError(
  state: BusState,
  error: unknown,
  event: object,
  handler: ErrorContext['handler'],
  owner: unknown,
): void {
  if (detectStackOverflow(state, error)) return;
  const onError = state._onError;
  if (!onError) return collectError(error);
  try {
    onError(error, { event, handler, owner });
  } catch (thrown) {
    if (!detectStackOverflow(state, thrown)) collectError(thrown);
  }
}

/** Ends and reports a runaway, once every emit but the outermost has returned. */
export function reportRunaway(state: BusState, event: object): void {
  // No handler was recorded if the emits nested only through `whileObserved` functions.
  const { handler = () => {}, owner } = state._runaway!.at(-1) ?? {};
  handleError(state, endRunaway(state), event, handler, owner);
  // If `onError` itself caused another runaway, the new error is thrown. Passing that error to
  // `onError` would cause yet another runaway.
  if (state._runaway) collectError(endRunaway(state));
}

/**
 * If a handler's result is a promise, arranges for its rejection to be reported. The rejection is
 * ignored if it was caused by disposing the handler's own bag, or by its owner's leaving.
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
  function onRejected(error: unknown): void {
    if (!isOwnAbort(error as Error, bag)) handleError(state, error, event, handler, owner);
  }
  const emit = state._asyncEmit;
  if (emit?._depth === state._depth && emit._type === event.constructor)
    emit._add(promise, bag, onRejected);
  else promise.catch((error) => operate(state, () => onRejected(error)));
}

/**
 * Whether an error is the abort of a wait such as `next`, or of a `fetch`, that ended because this
 * bag was disposed or its owner left.
 */
function isOwnAbort(error: Error | undefined, bag: DeliveryBag): boolean {
  if (error instanceof AbortError && error._isFromLeaving(bag._owner)) return true;
  if (error?.name !== 'AbortError' || !bag._disposed) return false;
  // Node's APIs wrap a signal's reason as the `cause`. Firefox loses the reason if a response body
  // is being read.
  return (error.cause ?? error) instanceof AbortError || (bag._aborted && !error.cause);
}
