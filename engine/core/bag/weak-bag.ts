/**
 * A weak bag is one that was created with `{ weak: true }`. It refers to its owner only through a
 * `WeakRef`, so the garbage collector can free an owner whose bag was never disposed. A
 * `FinalizationRegistry` then calls `onCollected`, which disposes the bag.
 */

import type { BusState } from '../delivery/bus-state.js';
import { dropRow } from '../delivery/drop-target.js';
import { operate } from '../delivery/operation.js';
import { rowsTargeting } from '../store/target-lists.js';
import { type BagState, extrasOf, stateOfBag } from './bag-state.js';
import { disposeBag } from './bag-tree.js';
import { addCleanup } from './cleanups.js';

/**
 * A registry keeps its bags alive, and each bag keeps its bus alive. So each bus has its own
 * registry, which is collected together with that bus.
 */
const registries = new WeakMap<BusState, FinalizationRegistry<BagState>>();

/**
 * Makes a new bag weak. A child with the same owner is weak too, and is also registered, because it
 * may later be moved to another parent.
 */
export function ownWeakly(state: BusState, bag: BagState, weakOwner: WeakRef<object>): void {
  extrasOf(bag)._weakOwner = weakOwner;
  const owner = weakOwner.deref();
  if (owner === undefined) return;
  const registry = registries.get(state) ?? new FinalizationRegistry(onCollected);
  registries.set(state, registry);
  // The second argument is passed to `onCollected`, and the third is the key for `unregister`.
  registry.register(owner, bag, bag);
  // A closure that was created here could keep `owner` alive, but a bound function cannot.
  addCleanup(bag, registry.unregister.bind(registry, bag));
}

function onCollected(bag: BagState): void {
  // A parent with the same owner gets a call of its own. Leaving this bag to that call keeps the
  // usual order of cleanups, in which the newest child comes first.
  if (bag._parent?._weakOwner === bag._weakOwner) return;
  const state = stateOfBag(bag);
  operate(state, () => {
    // Nobody can pass the owner to `dropTarget` any more, so the rows that target it end here.
    for (const row of rowsTargeting(state._store, bag._weakOwner)) dropRow(state, row);
    disposeBag(state, bag);
  });
}
