/** What a bag ends besides its subscriptions: its signal, and all that was given to `add`. */
import { AbortError } from '../checks/abort-error.js';
import { demand, isFunction } from '../checks/arguments.js';
import { attempt, type Errors, join } from '../checks/collected.js';
import { type BagNode, type Extras, extrasOf, hubOfBag } from './bag-node.js';
import { disposeKey } from './dispose-key.js';
import type { Cleanup } from './types.js';

/** The function that runs a cleanup, if it has one. */
function methodOf(cleanup: Cleanup): Function | undefined {
  const methods = cleanup as Record<PropertyKey, unknown> | undefined;
  return [cleanup, methods?.dispose, methods?.unsubscribe, methods?.[disposeKey]].find(isFunction);
}

export function addCleanup(bag: BagNode, cleanup: Cleanup): void {
  hubOfBag(bag);
  const method = methodOf(cleanup);
  demand(method, 'a function, or an object with dispose or unsubscribe', cleanup);
  if (bag._disposed) {
    method.call(cleanup);
    return;
  }
  const extras = extrasOf(bag);
  extras._cleanups ??= [];
  extras._cleanups.push(cleanup);
}

function abort(controller: AbortController): void {
  controller.abort(new AbortError('Knell aborted this signal: its bag was disposed.'));
}

export function signalOf(bag: BagNode): AbortSignal {
  hubOfBag(bag);
  const extras = extrasOf(bag);
  extras._controller ??= new AbortController();
  if (bag._disposed) abort(extras._controller);
  return extras._controller.signal;
}

export function runCleanups({ _controller: controller, _cleanups: cleanups }: Extras): Errors {
  if (controller) abort(controller);
  let errors: Errors;
  while (cleanups?.length) {
    const cleanup = cleanups.pop()!;
    errors = join(errors, attempt(methodOf(cleanup)!, cleanup));
  }
  return errors;
}
