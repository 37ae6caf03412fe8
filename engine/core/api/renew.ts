import { assertArgument } from '../checks/arguments.js';
import { type BagState, extrasOf, stateOfBag } from './bag-state.js';
import { disposeBag } from './bag-tree.js';
import { addCleanup } from './cleanups.js';

/** Disposes the parent's current child for `key`, and returns a new child from `createChild`. */
export function renewChild<Bag extends BagState>(
  parent: BagState,
  key: unknown,
  createChild: () => Bag,
): Bag {
  const state = stateOfBag(parent);
  assertArgument(key != null, 'a key for renew', key);
  const children = (extrasOf(parent)._renewed ??= new Map());
  const last = children.get(key);
  if (last) {
    children.set(key, null);
    try {
      disposeBag(state, last);
    } finally {
      children.delete(key);
    }
  }
  const child = createChild();
  if (last === null) {
    // A cleanup of the old child made this call. The outer `renew` is about to replace this child.
    disposeBag(state, child);
  } else {
    children.set(key, child);
    addCleanup(child, () => children.get(key) === child && children.delete(key));
  }
  return child;
}
