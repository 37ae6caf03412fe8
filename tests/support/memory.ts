import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
export const collectNow = runInNewContext('gc') as () => void;

/** Collects, across tasks, since a `WeakRef` keeps its object until the task that read it ends. */
export async function collectGarbage(): Promise<void> {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    collectNow();
  }
}

/** Whether the object that `make` returns can be collected once `make` is over. */
export async function isFreed(make: () => object): Promise<boolean> {
  const ref = new WeakRef(make());
  await collectGarbage();
  return ref.deref() === undefined;
}

/**
 * Where "flat" ends. Compiling and the test runner move a reading by some hundreds of kilobytes, so
 * a test must do enough work that the fault it guards against would keep three times this.
 */
export const FLAT_BYTES = 3_000_000;

async function bytesInUse(): Promise<number> {
  await collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** How many bytes more are kept after an action than before it, typed arrays included. */
export async function bytesKeptBy(action: () => void): Promise<number> {
  const before = await bytesInUse();
  action();
  return (await bytesInUse()) - before;
}
