/** What the engines' bindings may ask of a bus. None of it is in a bundle that has no binding. */
import type { Hub } from '../delivery/hub.js';
import { channelFor } from '../store/routes.js';

/** Whether subscribing to a class could start a `whileObserved`. */
export const isObserved = (hub: Hub, type: unknown): boolean =>
  channelFor(hub._store, type)._observed;

export const busOf = (hub: Hub): object => hub._bus;

/**
 * From now on, calls `changed` after an event is retained or any are forgotten. A probe would do it
 * too, but takes every emit off the fast path.
 */
export function watchRetained(hub: Hub, changed: (target: unknown) => void): void {
  hub._retained._changed = changed;
}
