/** Ways to measure time and memory that several jobs share. */

/** The median of several batches, in milliseconds a step. The first batches are a warm-up. */
export function medianMs(step: () => void, steps: number): number {
  const batches = Array.from({ length: 15 }, () => {
    const start = performance.now();
    for (let i = 0; i < steps; i++) step();
    return (performance.now() - start) / steps;
  });
  return batches.slice(4).sort((a, b) => a - b)[5]!;
}

/** Typed arrays keep their contents outside the heap. */
export function bytesInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function heapAfterCollection(): number {
  gc!();
  gc!();
  return bytesInUse();
}

/** Returns a function that waits for a new task. A timeout would add a millisecond or more. */
export function taskScheduler(): () => Promise<unknown> {
  if (typeof setImmediate === 'function') return () => new Promise(setImmediate);
  const { port1, port2 } = new MessageChannel();
  port1.start();
  return () =>
    new Promise((resolve) => {
      port1.addEventListener('message', resolve, { once: true });
      port2.postMessage(0);
    });
}

/**
 * The mean time of a frame and of the microtasks that it queues, after a warm-up of the same length.
 * Each frame is a task of its own, because a `WeakRef` holds its target until the task ends.
 */
export async function meanFrameMs(frame: () => void, timeMs: number): Promise<number> {
  const nextTask = taskScheduler();
  async function meanMs(): Promise<number> {
    let [totalMs, frames] = [0, 0];
    for (; totalMs < timeMs; frames++) {
      await nextTask();
      const start = performance.now();
      frame();
      await Promise.resolve();
      totalMs += performance.now() - start;
    }
    return totalMs / frames;
  }
  await meanMs();
  return meanMs();
}
