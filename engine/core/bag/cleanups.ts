/**
 * A bag's signal and the cleanups given to `add`. Disposal aborts the signal and runs the cleanups.
 */
import { assertArgument, assertNotGenerator, isFunction } from '../checks/arguments.js';
import { AbortError } from '../checks/errors.js';
import { attempt } from '../delivery/operation.js';
import { type BagExtras, type BagState, extrasOf, stateOfBag } from './bag-state.js';
import { disposeKey } from './handle.js';
import type { Cleanup } from './types.js';

/** Returns the function that runs a cleanup, or `undefined` if the value is not a cleanup. */
function methodOf(cleanup: Cleanup): Function | undefined {
  if (isFunction(cleanup)) return cleanup;
  const methods = cleanup as Record<PropertyKey, unknown> | undefined;
  if (isFunction(methods?.dispose)) return methods.dispose;
  return [methods?.unsubscribe, methods?.[disposeKey], methods?.disconnect].find(isFunction);
}

export function addCleanup(bag: BagState, cleanup: Cleanup): void {
  stateOfBag(bag);
  const method = methodOf(cleanup);
  assertArgument(method, 'a function, or an object with dispose or unsubscribe', cleanup);
  assertNotGenerator(method);
  if (bag._disposed) {
    method.call(cleanup);
    return;
  }
  const extras = extrasOf(bag);
  // Most bags have one cleanup, and `push` on an empty array would reserve room for 17 elements.
  if (extras._cleanups) extras._cleanups.push(cleanup);
  else extras._cleanups = [cleanup];
}

function abort(controller: AbortController): void {
  controller.abort(new AbortError('Knell aborted this signal: its bag was disposed.'));
}

export function signalOf(bag: BagState): AbortSignal {
  stateOfBag(bag);
  const extras = extrasOf(bag);
  extras._controller ??= new AbortController();
  if (bag._disposed) abort(extras._controller);
  return extras._controller.signal;
}

/** Aborts the bag's signal, and then runs its cleanups, newest first. */
export function runCleanups({ _controller: controller, _cleanups: cleanups }: BagExtras): void {
  if (controller) abort(controller);
  while (cleanups?.length) {
    const cleanup = cleanups.pop()!;
    attempt(methodOf(cleanup)!, cleanup);
  }
}
