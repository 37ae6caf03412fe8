/** Bags that hold their owner weakly, as `this` and as a target, and end with it. */
import type { BusState } from '../delivery/bus-state.js';
import { dropRow } from '../delivery/drop-target.js';
import { rowsTargeting } from '../store/target-lists.js';
import { type BagState, extrasOf, stateOfBag } from './bag-state.js';
import { disposeBag } from './bag-tree.js';
import { addCleanup } from './cleanups.js';

/** One registry for each bus: a shared one would keep the bus, and all that it holds, alive. */
const registries = new WeakMap<BusState, FinalizationRegistry<BagState>>();

/** What others had aimed at the owner ends too, as they have nothing left to pass to `dropTarget`. */
function onCollected(bag: BagState): void {
  // It is left to its parent, which ends it in the right order.
  if (bag._parent?._weakOwner === bag._weakOwner) return;
  const state = stateOfBag(bag);
  for (const row of rowsTargeting(state._store, bag._weakOwner)) dropRow(state, row);
  disposeBag(state, bag);
}

/** Gives a new bag, made with no owner, a weak one. A child is watched too, as it may be moved. */
export function ownWeakly(state: BusState, bag: BagState, weakOwner: WeakRef<object>): void {
  extrasOf(bag)._weakOwner = weakOwner;
  const owner = weakOwner.deref();
  if (owner === undefined) return;
  const registry = registries.get(state) ?? new FinalizationRegistry(onCollected);
  registries.set(state, registry);
  registry.register(owner, bag, bag);
  addCleanup(bag, unregistering(registry, bag));
}

/** Apart, so that the closure cannot keep the owner. */
const unregistering = (registry: FinalizationRegistry<BagState>, bag: BagState) => (): unknown =>
  registry.unregister(bag);
