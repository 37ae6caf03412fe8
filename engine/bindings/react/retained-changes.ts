/** No event tells of a `release`, a dropped target, or a retained event that was canceled. */
import { watchRetained } from '../../core/internal/bindings.js';

/** By the target that they care for, or under `undefined` if any will do. */
type Watchers = Map<unknown, Set<() => void>>;

const watchersByBus = new WeakMap<object, Watchers>();

function startWatching(bus: object): Watchers {
  const watchers: Watchers = new Map();
  watchersByBus.set(bus, watchers);
  watchRetained(bus, (target) => {
    for (const key of target === undefined ? [...watchers.keys()] : [target, undefined]) {
      watchers.get(key)?.forEach((changed) => changed());
    }
  });
  return watchers;
}

/** Calls `changed` whenever what is retained for a target may have changed. Returns the way out. */
export function onRetainedChange(bus: object, target: unknown, changed: () => void): () => void {
  const watchers = watchersByBus.get(bus) ?? startWatching(bus);
  const group = watchers.get(target) ?? new Set();
  watchers.set(target, group.add(changed));
  return () => {
    group.delete(changed);
    if (group.size === 0) watchers.delete(target);
  };
}
