/**
 * No user code may run while the store is being changed. A change that needs user code, such as
 * stopping a `whileListening`, defers a task. Each operation runs those tasks as its last step.
 */
import { type Errors, mergeErrors, throwIfAny } from '../checks/error-list.js';
import { compactRows } from '../store/compact-rows.js';
import type { BusState } from './bus-state.js';
import type { DeferredTask } from './types.js';

export function defer(state: BusState, task: DeferredTask): void {
  state._deferredTasks ??= [];
  state._deferredTasks.push(task);
}

/** Runs the deferred tasks, including those that they defer, and returns their errors. */
export function runDeferred(state: BusState): Errors {
  let errors: Errors;
  while (state._store._observedCountChanged === true || state._deferredTasks !== undefined)
    errors = mergeErrors(errors, runBatch(state));
  if (state._store._needsCompaction && state._depth === 0) compactNow(state);
  return errors;
}

/**
 * Finishes an operation that changed the store. It throws `errors`, together with those of the
 * deferred tasks.
 */
export function runDeferredAndThrow(state: BusState, errors?: Errors): void {
  throwIfAny(mergeErrors(errors, runDeferred(state)));
}

/** Compacts the table of rows. No emit may be in progress. */
export function compactNow(state: BusState): void {
  compactRows(state._store);
  state._stack = [];
  state._stackTop = 0;
}

/**
 * Runs the tasks that are deferred so far. They are all removed from the list first, so that an
 * operation inside a task runs only the tasks that this inner operation deferred.
 */
function runBatch(state: BusState): Errors {
  const tasks = [
    ...(state._deferredTasks ?? []),
    ...(state._store._observedCountChanged ? state._observers : []),
  ];
  state._deferredTasks = undefined;
  state._store._observedCountChanged = false;
  let errors: Errors;
  for (const task of tasks) errors = mergeErrors(errors, task._run());
  return errors;
}
