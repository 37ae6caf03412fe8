/**
 * Calls a function in a microtask. An AudioWorklet has no `queueMicrotask`, so we use a promise there.
 * Elsewhere we avoid the promise, which would turn a thrown error into an unhandled rejection.
 */
export function runInMicrotask(callback: () => void): void {
  if (typeof queueMicrotask === 'function') queueMicrotask(callback);
  else void Promise.resolve().then(callback);
}
