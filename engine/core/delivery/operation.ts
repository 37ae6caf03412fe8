/**
 * The boundary around each public operation, such as `on`, `emit` or `dispose`:
 *
 *     const operation = beginOperation();
 *     ...
 *     endOperation(state, operation);
 *
 * The code inside the boundary throws only for a wrong argument, before it changes anything. It
 * passes every other error to `collectError`, so that one failure does not stop the remaining
 * steps. It runs no user code while it changes the store, and passes such work to `defer`. The end
 * of the operation runs the deferred tasks, and then throws the collected errors.
 */

import { compactRows } from '../store/compact-rows.js';
import type { BusState } from './bus-state.js';

/** The errors of the operations in progress. Those of a nested operation are at the end. */
const collected: unknown[] = [];

/** Returns the index at which the errors of the new operation will begin. */
export const beginOperation = (): number => collected.length;

/**
 * Runs the deferred tasks, and throws the errors that were collected since `beginOperation`.
 *
 * @param undo - Called if there are errors, to end something whose handle the caller will not get.
 */
export function endOperation(state: BusState, operation: number, undo?: () => void): void {
  runDeferred(state);
  if (undo !== undefined && collected.length > operation) {
    attempt(undo);
    runDeferred(state);
  }
  throwCollected(operation);
}

/** Runs an action as one operation. A frequent operation avoids the closure that this needs. */
export function operate(state: BusState, action: () => void, undo?: () => void): void {
  const operation = beginOperation();
  attempt(action);
  endOperation(state, operation, undo);
}

/**
 * Runs an action as one operation, and reports its errors as uncaught instead of throwing them. Use
 * this in code that another library calls. Throwing there would skip that library's other
 * listeners, and would stop the game loop of Pixi or Phaser.
 */
export function operateInCallback(state: BusState, action: () => void): void {
  try {
    operate(state, action);
  } catch (error) {
    reportUncaught(error);
  }
}

export function reportUncaught(error: unknown): void {
  (globalThis.reportError ?? globalThis.console.error)(error);
}

export function collectError(error: unknown): void {
  collected.push(error);
}

/** Calls a function, and collects what it throws. */
export function attempt(action: Function, self?: unknown, ...args: unknown[]): void {
  try {
    action.apply(self, args);
  } catch (error) {
    collected.push(error);
  }
}

/** Removes the errors that an operation has collected so far, and returns them. */
export const takeCollected = (operation: number): unknown[] => collected.splice(operation);

/** Ends an operation that leaves no deferred task, such as an emit. */
export function throwCollected(operation: number): void {
  if (collected.length > operation) throw combineErrors(takeCollected(operation));
}

/** Returns the only error, or an `AggregateError` if there are several. */
export const combineErrors = (errors: unknown[]): unknown =>
  errors.length > 1
    ? new AggregateError(errors, `Knell caught ${errors.length} errors: see this error's "errors".`)
    : errors[0];

/** Runs a task once the store is consistent again. The task may run user code, and may throw. */
export function defer(state: BusState, task: () => void): void {
  (state._deferredTasks ??= []).push(task);
}

/**
 * Runs the deferred tasks, including those that they defer. Apart from `endOperation`, only code
 * that is about to call more user code does this: an emit, a clock, and the disposal of a bag.
 */
export function runDeferred(state: BusState): void {
  while (state._store._observedCountChanged === true || state._deferredTasks !== undefined)
    runBatch(state);
  if (state._store._needsCompaction && state._depth === 0) compactNow(state);
}

/**
 * Runs the tasks that are deferred so far. They are all removed from the list first, so that an
 * operation inside a task runs only the tasks that this inner operation deferred.
 */
function runBatch(state: BusState): void {
  const tasks = state._deferredTasks ?? [];
  const observers = state._store._observedCountChanged ? [...state._observers] : [];
  state._deferredTasks = undefined;
  state._store._observedCountChanged = false;
  for (const task of tasks) attempt(task);
  for (const observer of observers) observer._update();
}

/** Compacts the table of rows. No emit may be in progress. */
export function compactNow(state: BusState): void {
  compactRows(state._store);
  state._stack = [];
  state._stackTop = 0;
}
