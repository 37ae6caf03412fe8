import { messageOf } from './error-messages.js';

/**
 * Calls a function in a microtask. An AudioWorklet has no `queueMicrotask`, so we use a promise there.
 * Elsewhere we avoid the promise, which would turn a thrown error into an unhandled rejection.
 */
export function runInMicrotask(callback: () => void): void {
  if (typeof queueMicrotask === 'function') queueMicrotask(callback);
  else void Promise.resolve().then(callback);
}

/**
 * Returns a function that passes an error to `onError`. The call happens in a microtask, because
 * errors are often found inside a probe, where user code must not use the bus. The default is to
 * log the error and not to throw it, so that bad input cannot crash a server.
 */
export const createReporter =
  (onError: (error: Error) => void = (error) => console.error(error)) =>
  (error: unknown): void => {
    const reported = error instanceof Error ? error : new Error(messageOf(error), { cause: error });
    runInMicrotask(() => onError(reported));
  };
