/** What follows a change to the store, once that is whole again. */
import { type Errors, mergeErrors, throwIfAny } from '../checks/error-list.js';
import { compactRows } from '../store/compact-rows.js';
import type { BusState } from './bus-state.js';
import type { DeferredTask } from './types.js';

export function defer(state: BusState, task: DeferredTask): void {
  state._deferredTasks ??= [];
  state._deferredTasks.push(task);
}

/** Runs the users' code that the changes so far call for, and returns its errors. */
export function runDeferred(state: BusState): Errors {
  let errors: Errors;
  while (state._store._observedCountChanged === true || state._deferredTasks !== undefined)
    errors = mergeErrors(errors, runBatch(state));
  if (state._store._needsCompaction && state._depth === 0) compactNow(state);
  return errors;
}

/** Finishes an operation that changed the store, and throws what it has collected. */
export function runDeferredAndThrow(state: BusState, errors?: Errors): void {
  throwIfAny(mergeErrors(errors, runDeferred(state)));
}

/** No emit may be in flight. */
export function compactNow(state: BusState): void {
  compactRows(state._store);
  state._stack = [];
  state._stackTop = 0;
}

/** Takes the whole batch first, so that an operation inside a chore runs only its own. */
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
