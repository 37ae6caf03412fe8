/** What the engines' bindings may ask of a bus. None of it is in a bundle that has no binding. */
import type { Hub } from '../delivery/hub.js';
import { channelFor } from '../store/routes.js';

/** Whether subscribing to a class could start a `whileObserved`. */
export const isObserved = (hub: Hub, type: unknown): boolean =>
  channelFor(hub._store, type)._observed;

export const busOf = (hub: Hub): object => hub._bus;

/**
 * From now on, calls `changed` after an event is retained or any are forgotten: with their target,
 * or `undefined` if it may be any. A probe would do it too, but takes every emit off the fast path.
 */
export function watchRetained(
  { _retained: retained }: Hub,
  changed: (target: unknown) => void,
): void {
  const { _keep: keep, _release: release, _drop: drop } = retained;
  retained._keep = (channel, event, target) => {
    keep.call(retained, channel, event, target);
    changed(target);
  };
  retained._release = (base) => {
    release.call(retained, base);
    changed(undefined);
  };
  retained._drop = (target) => {
    drop.call(retained, target);
    changed(target);
  };
}
