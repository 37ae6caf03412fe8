/** An AudioWorklet has no timers. A bridge still works there, but its timeouts never expire. */
export const hasTimers = (): boolean => typeof setTimeout === 'function';

export type Timer = ReturnType<typeof setTimeout>;

/** Keeps a timer from holding a Node process open, and returns the same timer. */
export function unref(timer: Timer): Timer {
  (timer as { unref?(): void }).unref?.();
  return timer;
}

/** Calls `callback` after a delay. Returns a function that cancels the call. */
export function startTimeout(delayMs: number, callback: () => void): () => void {
  if (!hasTimers()) return () => {};
  const timer = unref(setTimeout(callback, delayMs));
  return () => clearTimeout(timer);
}
