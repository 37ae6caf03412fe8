/**
 * Replaces `performance.now` and `requestAnimationFrame`, so that time moves only when a test moves
 * it. Import this before a library that keeps a reference to either.
 */

export const FRAME_MS = 10;

let now = 1000;
let lastId = 0;
const frameCallbacks = new Map<number, FrameRequestCallback>();
const timers = new Map<number, { due: number; callback: () => void }>();

performance.now = () => now;
globalThis.requestAnimationFrame = (callback) => (frameCallbacks.set(++lastId, callback), lastId);
globalThis.cancelAnimationFrame = (id) => void frameCallbacks.delete(id);

/** Puts `setTimeout` on this clock too. Returns a function that undoes that. */
export function captureTimers(): () => void {
  const { setTimeout, clearTimeout } = globalThis;
  Object.assign(globalThis, {
    setTimeout: (callback: () => void, ms = 0) => (
      timers.set(++lastId, { due: now + ms, callback }),
      lastId
    ),
    clearTimeout: (id: number) => timers.delete(id),
  });
  return () => {
    timers.clear();
    Object.assign(globalThis, { setTimeout, clearTimeout });
  };
}

/** Moves the time, and runs no frame. */
export const skipTime = (ms: number): void => void (now += ms);

/** Runs one frame: first the timers that are due, and then the animation frame. */
export function runFrame(): void {
  now += FRAME_MS;
  for (const [id, { due, callback }] of [...timers])
    if (due <= now && timers.delete(id)) callback();
  for (const [id, callback] of [...frameCallbacks]) if (frameCallbacks.delete(id)) callback(now);
}
