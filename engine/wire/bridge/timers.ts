/** An AudioWorklet has no timers. A bridge works there too, but none of its timeouts ever expires. */
export const hasTimers = (): boolean => typeof setTimeout === 'function';

export type Timer = ReturnType<typeof setTimeout>;

/** Returns the timer. In Node, it first makes sure that the timer does not keep the process alive. */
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
