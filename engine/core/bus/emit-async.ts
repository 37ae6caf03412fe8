import type { BagState } from '../bag/bag-state.js';
import { addCleanup } from '../bag/cleanups.js';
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

/** For each bag, the functions that stop waiting for its handlers. One cleanup calls them all. */
const waitingByBag = new WeakMap<BagState, Set<() => void>>();

function waitingIn(bag: BagState): Set<() => void> {
  let waiting = waitingByBag.get(bag);
  if (waiting && !bag._disposed) return waiting;
  waitingByBag.set(bag, (waiting = new Set()));
  // The delay lets a promise that was rejected before the disposal be counted first.
  addCleanup(bag, () => Promise.resolve().then(() => waiting.forEach((stop) => stop())));
  return waiting;
}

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
    waits.push(
      new Promise((resolve) => {
        function stopWaiting(): void {
          waiting.delete(stopWaiting);
          resolve();
        }
        promise.then(stopWaiting, (error) => {
          // If the handler's bag has been disposed, the rejection stays unhandled, as after a plain
          // `emit`.
          if (!waiting.has(stopWaiting)) return operate(state, () => onRejected(error));
          keepErrors(() => onRejected(error));
          stopWaiting();
        });
        const waiting = waitingIn(bag).add(stopWaiting);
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
