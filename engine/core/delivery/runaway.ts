/** Rule 10: stopping emits that nest without end. */
import { DispatchDepthError } from '../checks/dispatch-depth-error.js';
import { eventName } from '../events/game-event.js';
import type { AnyHandler } from '../store/types.js';
import type { BusState } from './bus-state.js';

/** Up to this depth, a full stack is taken for the handler's own fault. */
const MAX_SHALLOW_DEPTH = 8;
/** As V8, Safari and Firefox word it. Compiling a pattern on a full stack would crash V8. */
const STACK_OVERFLOWS: unknown[] = [
  'Maximum call stack size exceeded',
  'Maximum call stack size exceeded.',
  'too much recursion',
];

function begin(state: BusState): void {
  if (state._runaway !== undefined) return;
  state._runaway = [];
}

/** Whether one more delivery may begin. Asking for one too many starts a runaway. */
export function canNest(state: BusState): boolean {
  if (state._depth >= state._maxDepth) begin(state);
  return state._runaway === undefined;
}

/** Emits that fill the stack before they reach `maxDepth` are a runaway all the same. */
export function detectStackOverflow(state: BusState, error: unknown): boolean {
  if (
    state._depth <= MAX_SHALLOW_DEPTH ||
    !STACK_OVERFLOWS.includes((error as Error | undefined)?.message)
  )
    return false;
  begin(state);
  state._stackOverflow ??= { cause: error };
  return true;
}

/** If there is a runaway, notes the call that it has just left. */
export function recordRunawayCall(
  state: BusState,
  event: object,
  handler: AnyHandler,
  owner: unknown,
): void {
  state._runaway?.push({ event, handler, owner });
}

/** Lets the bus deliver again, and returns the error that describes the runaway. */
export function endRunaway(state: BusState): DispatchDepthError {
  const trail = state._runaway!.map(({ event }) => eventName(event.constructor)).reverse();
  const options = state._stackOverflow;
  state._runaway = state._stackOverflow = undefined;

  const repeating = trail.filter((name, index) => trail.includes(name, index + 1));
  const names = [...new Set(repeating.length ? repeating : trail)];
  return new DispatchDepthError(
    `Knell stopped emits nested ${trail.length} deep (maxDepth is ${state._maxDepth}): ` +
      `${names.join(' > ')}. Break the cycle, or enqueue() one of them.`,
    options,
  );
}

export const isRunaway = (state: BusState): boolean => state._runaway !== undefined;
