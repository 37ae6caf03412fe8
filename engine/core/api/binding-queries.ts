/** What the engines' bindings may ask of a bus. None of it is in a bundle that has no binding. */
import type { BusState } from '../delivery/bus-state.js';
import { channelFor } from '../store/channel-lookup.js';

/** Whether subscribing to a class could start a `whileObserved`. */
export const isObserved = (state: BusState, type: unknown): boolean =>
  channelFor(state._store, type)._observed;

export const busOf = (state: BusState): object => state._bus;

/**
 * From now on, calls `changed` after an event is retained or any are forgotten. A probe would do it
 * too, but takes every emit off the fast path.
 */
export function watchRetained(state: BusState, changed: (target: unknown) => void): void {
  state._retained._changed = changed;
}
