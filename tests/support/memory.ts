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

/** How many bytes more the heap keeps after an action than before it. */
export async function bytesKeptBy(action: () => void): Promise<number> {
  await collectGarbage();
  const before = process.memoryUsage().heapUsed;
  action();
  await collectGarbage();
  return process.memoryUsage().heapUsed - before;
}
