/**
 * Errors held back until an operation has finished. The array is made by the first error, so a
 * function that may add to it takes it and returns it.
 */
export type Errors = unknown[] | undefined;

export function collect(errors: Errors, error: unknown): Errors {
  (errors ??= []).push(error);
  return errors;
}

/** Calls a user's function, and collects what it throws. */
export function attempt(
  errors: Errors,
  action: Function,
  self?: unknown,
  ...args: unknown[]
): Errors {
  try {
    action.apply(self, args);
    return errors;
  } catch (error) {
    return collect(errors, error);
  }
}

const combine = (errors: unknown[]): unknown =>
  errors.length > 1
    ? new AggregateError(errors, `Knell caught ${errors.length} errors: see this error's "errors".`)
    : errors[0];

/** Throws the one error, or an `AggregateError` of several. */
export function raise(errors: Errors): void {
  if (errors !== undefined) throw combine(errors);
}
