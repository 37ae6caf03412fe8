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

setFlagsFromString('--allow-natives-syntax');

/** Whether V8 stores an object's fields in its fast form, and not in a dictionary. */
export const hasFastFields = runInNewContext('(object) => %HasFastProperties(object)') as (
  object: object,
) => boolean;

/**
 * Creates objects with 0 to 5 more fields than `create` gives them. Whether V8 turns an object into
 * a dictionary depends on its exact number of fields.
 */
export function withEachFieldCount<Of extends object>(create: () => Of): Of[] {
  return [0, 1, 2, 3, 4, 5].map((count) => {
    const assignments = Array.from({ length: count }, (_, i) => `object.extra${i} = 0;`).join('');
    return runInNewContext(`${assignments} object`, { object: create() }) as Of;
  });
}
