import type { AnyHandler, StoredBag } from '../store/types.js';
import type { BusState } from './bus-state.js';
import { handleError, reportRejection } from './handler-errors.js';
import { recordRunawayCall } from './runaway.js';

/** Knell's own code that runs in a handler's place, such as a step of a script. */
export type InternalStep = (event: object, owner: unknown) => void;

/**
 * Calls a user's handler, and deals with a thrown error, a returned promise, and a runaway that
 * begins inside the handler. Handlers, filters, timers, scripts and listeners all run here, except
 * on the fast paths of `broadcast` and `Listener`.
 *
 * @param event - The handler's argument, and the event that `onError` is told about.
 * @param instead - Other arguments for the handler, or a step to run in its place.
 */
export function callHandler(
  state: BusState,
  bag: StoredBag,
  handler: AnyHandler,
  owner: unknown,
  event: object,
  instead?: readonly unknown[] | InternalStep,
): void {
  try {
    if (typeof instead === 'function') {
      instead(event, owner);
    } else {
      const result: unknown =
        instead === undefined ? handler.call(owner, event) : Reflect.apply(handler, owner, instead);
      if (result !== undefined) reportRejection(state, result, bag, event, handler, owner);
    }
  } catch (error) {
    handleError(state, error, event, handler, owner);
  }
  recordRunawayCall(state, event, handler, owner);
}
