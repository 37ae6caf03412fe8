/**
 * Errors that are collected during an operation and thrown at its end, so that one failure does not
 * stop the remaining steps. The value is `undefined` until the first error, so a successful
 * operation allocates nothing.
 */
export type Errors = unknown[] | undefined;

/** Returns the errors of two steps, in order. It may change the array `earlier`. */
export function mergeErrors(earlier: Errors, later: Errors): Errors {
  return later === undefined ? earlier : append(earlier ?? [], later);
}

function append(earlier: unknown[], later: unknown[]): unknown[] {
  for (const error of later) earlier.push(error);
  return earlier;
}

/** Calls a function, and returns what it throws as a list of one error. */
export function tryCall(action: Function, self?: unknown, ...args: unknown[]): Errors {
  try {
    action.apply(self, args);
    return undefined;
  } catch (error) {
    return [error];
  }
}

const combine = (errors: unknown[]): unknown =>
  errors.length > 1
    ? new AggregateError(errors, `Knell caught ${errors.length} errors: see this error's "errors".`)
    : errors[0];

/** Throws the only error, or an `AggregateError` if there are several. */
export function throwIfAny(errors: Errors): void {
  if (errors !== undefined) throw combine(errors);
}

/**
 * Reports errors as uncaught, without throwing. Use this in code that another library calls.
 * Throwing there would skip that library's other listeners, and would stop the game loop of Pixi or
 * Phaser.
 */
export function reportUncaught(errors: Errors): void {
  if (errors !== undefined) (globalThis.reportError ?? globalThis.console.error)(combine(errors));
}
