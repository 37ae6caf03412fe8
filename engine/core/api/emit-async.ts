import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import type { BusState } from '../delivery/bus-state.js';
import { channelOf } from '../store/channel-lookup.js';
import { isCanceled } from '../store/channel.js';
import type { BagState } from './bag-state.js';
import { addCleanup, removeCleanup } from './cleanups.js';

/** Calls `emit`, and waits for the promises that the event's handlers return. */
export function emitAsync(state: BusState, event: object, emit: () => unknown): Promise<boolean> {
  // An invalid argument throws at once, as in every other method, instead of rejecting the promise.
  const channel = channelOf(state._store, event);
  const waits: Promise<void>[] = [];
  let rejections: Errors;

  function add(
    promise: Promise<unknown>,
    bag: BagState,
    onRejected: (error: unknown) => Errors,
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
          const left = onRejected(error);
          // If the handler's bag has been disposed, the rejection stays unhandled, as after a plain
          // `emit`.
          if (!waiting) return throwIfAny(left);
          rejections = mergeErrors(rejections, left);
          stopWaiting();
        });
        addCleanup(bag, onDisposed);
      }),
    );
  }

  const outer = state._promiseCollector;
  state._promiseCollector = { _depth: state._depth + 1, _type: event.constructor, _add: add };
  const thrown = tryCall(emit);
  state._promiseCollector = outer;
  return Promise.all(waits).then(() => {
    throwIfAny(mergeErrors(thrown, rejections));
    return !isCanceled(channel, event);
  });
}
