import type { BagState } from '../bag/bag-state.js';
import { addCleanup, removeCleanup } from '../bag/cleanups.js';
import type { BusState } from '../delivery/bus-state.js';
import {
  attempt,
  beginOperation,
  combineErrors,
  operate,
  takeCollected,
} from '../delivery/operation.js';
import { channelOf } from '../store/channel-lookup.js';
import { isCanceled } from '../store/channel.js';

/** Calls `emit`, and waits for the promises that the event's handlers return. */
export function emitAsync(state: BusState, event: object, emit: () => unknown): Promise<boolean> {
  // An invalid argument throws at once, as in every other method, instead of rejecting the promise.
  const channel = channelOf(state._store, event);
  const waits: Promise<void>[] = [];
  const errors: unknown[] = [];

  /** Runs an action, and keeps its errors for the promise of `emitAsync`. */
  function keepErrors(action: () => unknown): void {
    const operation = beginOperation();
    attempt(action);
    errors.push(...takeCollected(operation));
  }

  function add(
    promise: Promise<unknown>,
    bag: BagState,
    onRejected: (error: unknown) => void,
  ): void {
    let waiting = true;
    waits.push(
      new Promise((resolve) => {
        const stopWaiting = (): void => {
          waiting = false;
          removeCleanup(bag, onDisposed);
          resolve();
        };
        // The delay lets a promise that was rejected before the disposal be counted first.
        const onDisposed = (): unknown => Promise.resolve().then(stopWaiting);
        promise.then(stopWaiting, (error) => {
          // If the handler's bag has been disposed, the rejection stays unhandled, as after a plain
          // `emit`.
          if (!waiting) return operate(state, () => onRejected(error));
          keepErrors(() => onRejected(error));
          stopWaiting();
        });
        addCleanup(bag, onDisposed);
      }),
    );
  }

  const outer = state._asyncEmit;
  state._asyncEmit = { _depth: state._depth + 1, _type: event.constructor, _add: add };
  keepErrors(emit);
  state._asyncEmit = outer;
  return Promise.all(waits).then(() => {
    if (errors.length > 0) throw combineErrors(errors);
    return !isCanceled(channel, event);
  });
}
