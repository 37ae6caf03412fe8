import { collect, type Errors } from '../errors/collected.js';
import { DispatchDepthError } from '../errors/dispatch-depth-error.js';
import { eventName } from '../events/game-event.js';
import type { EventClass } from '../events/types.js';
import type { AnyHandler } from '../store/record.js';
import type { Store } from '../store/store.js';
import { report } from './failures.js';

/** Until this is set, a walk need not ask its store after each handler. It is never reset. */
export let anyBusRanAway = false;

export function startRunaway(store: Store): void {
  anyBusRanAway = true;
  store._runaway ??= [];
}

/** If there is a runaway, notes the call that it has just left and returns a truthy value. */
export const unwind = (store: Store, event: object, handler: AnyHandler, owner: unknown): unknown =>
  store._runaway?.push({ event, handler, owner });

/** Whether one more delivery may begin. Asking for one too many starts a runaway. */
export function mayNest(store: Store): boolean {
  if (store._depth >= store._maxDepth) startRunaway(store);
  return store._runaway === undefined;
}

/** Lets the bus deliver again, and returns the error that describes the runaway. */
function recover(store: Store): DispatchDepthError {
  const trail = store
    ._runaway!.map(({ event }) => eventName(event.constructor as EventClass))
    .reverse();
  store._runaway = undefined;
  const repeating = trail.filter((name, index) => trail.includes(name, index + 1));
  const names = [...new Set(repeating.length ? repeating : trail)];
  return new DispatchDepthError(
    `Knell stopped emits nested ${trail.length} deep (maxDepth is ${store._maxDepth}): ` +
      `${names.join(' > ')}. Break the cycle, or enqueue() one of them.`,
  );
}

/** Ends a runaway that has unwound to the outermost emit. */
export function reportRunaway(store: Store, errors: Errors): Errors {
  const { event, handler, owner } = store._runaway!.at(-1)!;
  errors = report(store, errors, recover(store), event, handler, owner);
  // One that `onError` itself set off is thrown, as telling `onError` would set it off again.
  return store._runaway ? collect(errors, recover(store)) : errors;
}
