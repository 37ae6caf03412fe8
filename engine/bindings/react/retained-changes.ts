/**
 * Tells `useRetained` when retained events change. A subscription would not work, because no event
 * announces a `release` or a dropped target.
 */
import { stateOf } from '../../core/internal/bindings.js';

/**
 * Maps each target to the callbacks that watch it. The callbacks that watch every target have the
 * key `undefined`.
 */
type Watchers = Map<unknown, Set<() => void>>;

const watchersByBus = new WeakMap<object, Watchers>();

function startWatching(bus: object): Watchers {
  const watchers: Watchers = new Map();
  watchersByBus.set(bus, watchers);
  // A probe could report the same changes, but any probe makes every emit slower.
  stateOf(bus)._retained._changed = (target) => {
    for (const key of target === undefined ? [...watchers.keys()] : [target, undefined]) {
      watchers.get(key)?.forEach((changed) => changed());
    }
  };
  return watchers;
}

/**
 * Calls `changed` whenever the retained events of a target may have changed. Returns a function
 * that stops these calls.
 */
export function onRetainedChange(bus: object, target: unknown, changed: () => void): () => void {
  const watchers = watchersByBus.get(bus) ?? startWatching(bus);
  const group = watchers.get(target) ?? new Set();
  watchers.set(target, group.add(changed));
  return () => {
    group.delete(changed);
    if (group.size === 0) watchers.delete(target);
  };
}
