import type { ErrorContext } from '../bus/types.js';
import { AbortError } from '../errors/abort-error.js';
import { attempt, collect, type Errors, raise } from '../errors/collected.js';
import type { Fate } from '../store/fate.js';
import type { Store } from '../store/store.js';
import { startRunaway } from './runaway.js';

type Handler = ErrorContext['handler'];

/** Up to this depth, a full stack is taken for the handler's own fault. */
const SHALLOW = 8;
/** As V8, Safari and Firefox word it. Compiling a pattern on a full stack would crash V8. */
const STACK_OVERFLOWS: unknown[] = [
  'Maximum call stack size exceeded',
  'Maximum call stack size exceeded.',
  'too much recursion',
];

/** Gives a handler's error to `onError`, or without one collects it for the emit to throw. */
export function report(
  store: Store,
  errors: Errors,
  error: unknown,
  event: object,
  handler: Handler,
  owner: unknown,
): Errors {
  // Emits that fill the stack before they reach `maxDepth` are a runaway all the same.
  if (store._depth > SHALLOW && STACK_OVERFLOWS.includes((error as Error | undefined)?.message)) {
    startRunaway(store);
  }
  const onError = store._onError;
  return onError
    ? attempt(errors, () => onError(error, { event, handler, owner }))
    : collect(errors, error);
}

/** Reports an async handler's rejection, unless disposing its own bag caused it. */
export function watchResult(
  store: Store,
  result: unknown,
  bag: Fate,
  event: object,
  handler: Handler,
  owner: unknown,
): void {
  // The closure is made elsewhere: here, it would cost an allocation for any value returned.
  if (result instanceof Promise) void result.catch(onRejection(store, bag, event, handler, owner));
}

const onRejection =
  (store: Store, bag: Fate, event: object, handler: Handler, owner: unknown) =>
  (error?: Error): void => {
    // Node's own APIs wrap a signal's reason as the `cause` of their error.
    const reason = error?.name === 'AbortError' && (error.cause ?? error);
    if (reason instanceof AbortError && bag._disposed) return;
    raise(report(store, undefined, error, event, handler, owner));
  };
