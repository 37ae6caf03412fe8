/** No event tells of a `release`, a dropped target, or a retained event that was canceled. */
import { type Hub, watchRetained } from '../../core/internal.js';

/** By the target that they care for, or under `undefined` if any will do. */
type Watchers = Map<unknown, Set<() => void>>;

const watchersByHub = new WeakMap<Hub, Watchers>();

function startWatching(hub: Hub): Watchers {
  const watchers: Watchers = new Map();
  watchersByHub.set(hub, watchers);
  watchRetained(hub, (target) => {
    for (const key of target === undefined ? [...watchers.keys()] : [target, undefined]) {
      watchers.get(key)?.forEach((changed) => changed());
    }
  });
  return watchers;
}

/** Calls `changed` whenever what is retained for a target may have changed. Returns the way out. */
export function onRetainedChange(hub: Hub, target: unknown, changed: () => void): () => void {
  const watchers = watchersByHub.get(hub) ?? startWatching(hub);
  const group = watchers.get(target) ?? new Set();
  watchers.set(target, group.add(changed));
  return () => {
    group.delete(changed);
    if (group.size === 0) watchers.delete(target);
  };
}
