/** Rule 10: stopping emits that nest without end. */
import { DispatchDepthError } from '../checks/dispatch-depth-error.js';
import { eventName } from '../events/game-event.js';
import type { AnyHandler } from '../store/types.js';
import type { Hub } from './hub.js';

/** Up to this depth, a full stack is taken for the handler's own fault. */
const SHALLOW = 8;
/** As V8, Safari and Firefox word it. Compiling a pattern on a full stack would crash V8. */
const STACK_OVERFLOWS: unknown[] = [
  'Maximum call stack size exceeded',
  'Maximum call stack size exceeded.',
  'too much recursion',
];

/**
 * How many buses have a runaway now. A broadcast asks after every handler, and reading this takes
 * 7% less of its time than reading the hub, whose shape V8 checks again after each call.
 */
export let runaways = 0;

function begin(hub: Hub): void {
  if (hub._runaway !== undefined) return;
  hub._runaway = [];
  runaways++;
}

/** Whether one more delivery may begin. Asking for one too many starts a runaway. */
export function mayNest(hub: Hub): boolean {
  if (hub._depth >= hub._maxDepth) begin(hub);
  return hub._runaway === undefined;
}

/** Emits that fill the stack before they reach `maxDepth` are a runaway all the same. */
export function noticeOverflow(hub: Hub, error: unknown): void {
  if (hub._depth > SHALLOW && STACK_OVERFLOWS.includes((error as Error | undefined)?.message)) {
    begin(hub);
  }
}

/** If there is a runaway, notes the call that it has just left. */
export function unwind(hub: Hub, event: object, handler: AnyHandler, owner: unknown): void {
  hub._runaway?.push({ event, handler, owner });
}

/** Lets the bus deliver again, and returns the error that describes the runaway. */
export function recover(hub: Hub): DispatchDepthError {
  const trail = hub._runaway!.map(({ event }) => eventName(event.constructor)).reverse();
  hub._runaway = undefined;
  runaways--;
  const repeating = trail.filter((name, index) => trail.includes(name, index + 1));
  const names = [...new Set(repeating.length ? repeating : trail)];
  return new DispatchDepthError(
    `Knell stopped emits nested ${trail.length} deep (maxDepth is ${hub._maxDepth}): ` +
      `${names.join(' > ')}. Break the cycle, or enqueue() one of them.`,
  );
}

export const isRunaway = (hub: Hub): boolean => hub._runaway !== undefined;
