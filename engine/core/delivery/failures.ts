/** Rule 9: where the errors of handlers go. */
import { AbortError } from '../checks/abort-error.js';
import { isFunction, isObject } from '../checks/arguments.js';
import { attempt, type Errors, join, raise } from '../checks/collected.js';
import type { Holder } from '../store/types.js';
import type { Hub } from './hub.js';
import { noticeOverflow, recover } from './runaway.js';
import type { ErrorContext, Subscriber } from './types.js';

/** Gives an error to `onError`. Returns what is left for the emit to throw. */
export function report(
  hub: Hub,
  error: unknown,
  event: object,
  handler: ErrorContext['handler'],
  owner: unknown,
): Errors {
  noticeOverflow(hub, error);
  return hub._onError
    ? attempt(hub._onError, undefined, error, { event, handler, owner })
    : [error];
}

/** Ends a runaway that has unwound to the outermost emit. */
export function reportRunaway(hub: Hub, event: object): Errors {
  // It has left no handler if it ran through observers alone.
  const { handler = () => {}, owner } = hub._runaway!.at(-1) ?? {};
  const errors = report(hub, recover(hub), event, handler, owner);
  // One that `onError` itself set off is thrown, as telling `onError` would set it off again.
  return hub._runaway ? join(errors, [recover(hub)]) : errors;
}

/** Reports an async handler's rejection, unless disposing its own bag caused it. */
export function watch(
  hub: Hub,
  result: unknown,
  holder: Holder,
  event: object,
  handler: ErrorContext['handler'],
  owner: unknown,
): void {
  // Not `instanceof Promise`: zone.js replaces that class, and each frame has its own.
  if (!isObject(result) || !isFunction((result as Partial<PromiseLike<unknown>>).then)) return;
  // The closure is made elsewhere: here, it would cost an allocation for any value returned.
  void Promise.resolve(result).catch(
    onRejection(hub, holder as Subscriber, { event, handler, owner }),
  );
}

const onRejection =
  (hub: Hub, bag: Subscriber, { event, handler, owner }: ErrorContext) =>
  (error?: Error): void => {
    if (!isOwnAbort(error, bag)) raise(report(hub, error, event, handler, owner));
  };

function isOwnAbort(error: Error | undefined, bag: Subscriber): boolean {
  if (error?.name !== 'AbortError' || !bag._disposed) return false;
  // Node's APIs wrap a signal's reason as the `cause`, and Firefox drops it when a body is read.
  return (error.cause ?? error) instanceof AbortError || (bag._aborted && !error.cause);
}
