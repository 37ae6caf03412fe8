import { addToIndex, removeFromIndex } from './duplicate-index.js';
import { NONE, TARGET } from './layout.js';
import type { Store } from './store.js';
import { rowsTargeting } from './target-lists.js';

/**
 * Indexes a target under a `WeakRef` from now on, so that its rows do not keep the target alive.
 * Returns that `WeakRef`.
 */
export function useWeakKey(store: Store, target: object): WeakRef<object> {
  store._weakKeys ??= new WeakMap();
  const known = store._weakKeys.get(target);
  if (known) return known;

  const key = new WeakRef(target);
  store._weakKeys.set(target, key);
  for (const row of rowsTargeting(store, target)) {
    removeFromIndex(store, row);
    store._rows._setRef(row, TARGET, key);
    addToIndex(store, row);
  }
  store._targets._set(key, store._targets._get(target));
  store._targets._set(target, NONE);
  return key;
}
