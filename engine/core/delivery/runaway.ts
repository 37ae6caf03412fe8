/**
 * Stops a runaway: emits that nest deeper than `maxDepth`, usually because handlers emit each
 * other's events. No further handler runs until control returns to the outermost emit. This is
 * delivery rule 10.
 */
import { DispatchDepthError } from '../checks/errors.js';
import { eventName } from '../events/game-event.js';
import type { AnyHandler } from '../store/types.js';
import type { BusState } from './bus-state.js';

/** Up to this depth of emits, a stack overflow is treated as an ordinary error of the handler. */
const MAX_SHALLOW_DEPTH = 8;
/**
 * The stack overflow messages of V8, Safari and Firefox. No regular expression is used, because
 * compiling one on a full stack can crash V8.
 */
const STACK_OVERFLOWS: unknown[] = [
  'Maximum call stack size exceeded',
  'Maximum call stack size exceeded.',
  'too much recursion',
];

/** Whether another emit may begin. If that emit would be too deep, this call starts a runaway. */
export function canNest(state: BusState): boolean {
  if (state._depth >= state._maxDepth) state._runaway ??= [];
  return state._runaway === undefined;
}

/**
 * Starts a runaway if deep emits have filled the call stack before reaching `maxDepth`. Returns
 * whether the error is such an overflow.
 */
export function detectStackOverflow(state: BusState, error: unknown): boolean {
  if (
    state._depth <= MAX_SHALLOW_DEPTH ||
    !STACK_OVERFLOWS.includes((error as Error | undefined)?.message)
  )
    return false;
  state._runaway ??= [];
  state._stackOverflow ??= { cause: error };
  return true;
}

/** During a runaway, records a handler call that has just returned, for the error message. */
export function recordRunawayCall(
  state: BusState,
  event: object,
  handler: AnyHandler,
  owner: unknown,
): void {
  state._runaway?.push({ event, handler, owner });
}

/** Lets the bus deliver events again, and returns the error that describes the runaway. */
export function endRunaway(state: BusState): DispatchDepthError {
  const eventNames = state._runaway!.map(({ event }) => eventName(event.constructor)).reverse();
  const options = state._stackOverflow;
  state._runaway = state._stackOverflow = undefined;

  const repeating = eventNames.filter((name, index) => eventNames.includes(name, index + 1));
  const names = [...new Set(repeating.length ? repeating : eventNames)];
  return new DispatchDepthError(
    `Knell stopped emits nested ${eventNames.length} deep (maxDepth is ${state._maxDepth}): ` +
      `${names.join(' > ')}. Break the cycle, or enqueue() one of them.`,
    options,
  );
}
