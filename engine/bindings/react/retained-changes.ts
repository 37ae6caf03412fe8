/** No event tells of a `release`, a dropped target, or a retained event that was canceled. */
import { type BusState, watchRetained } from '../../core/internal.js';

/** By the target that they care for, or under `undefined` if any will do. */
type Watchers = Map<unknown, Set<() => void>>;

const watchersByHub = new WeakMap<BusState, Watchers>();

function startWatching(state: BusState): Watchers {
  const watchers: Watchers = new Map();
  watchersByHub.set(state, watchers);
  watchRetained(state, (target) => {
    for (const key of target === undefined ? [...watchers.keys()] : [target, undefined]) {
      watchers.get(key)?.forEach((changed) => changed());
    }
  });
  return watchers;
}

/** Calls `changed` whenever what is retained for a target may have changed. Returns the way out. */
export function onRetainedChange(
  state: BusState,
  target: unknown,
  changed: () => void,
): () => void {
  const watchers = watchersByHub.get(state) ?? startWatching(state);
  const group = watchers.get(target) ?? new Set();
  watchers.set(target, group.add(changed));
  return () => {
    group.delete(changed);
    if (group.size === 0) watchers.delete(target);
  };
}
