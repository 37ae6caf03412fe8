/**
 * Weak bags, which do not keep their owner alive, and are disposed after it has been garbage
 * collected.
 */
import type { BusState } from '../delivery/bus-state.js';
import { dropRow } from '../delivery/drop-target.js';
import { rowsTargeting } from '../store/target-lists.js';
import { type BagState, extrasOf, stateOfBag } from './bag-state.js';
import { disposeBag } from './bag-tree.js';
import { addCleanup } from './cleanups.js';

/** Each bus has its own registry. A shared registry would keep every bus and its contents alive. */
const registries = new WeakMap<BusState, FinalizationRegistry<BagState>>();

/**
 * Disposes a bag whose owner has been collected. Also ends the subscriptions that target the owner,
 * since nobody can pass the owner to `dropTarget` any more.
 */
function onCollected(bag: BagState): void {
  // If the parent has the same owner, the parent disposes this bag, in the right order.
  if (bag._parent?._weakOwner === bag._weakOwner) return;
  const state = stateOfBag(bag);
  for (const row of rowsTargeting(state._store, bag._weakOwner)) dropRow(state, row);
  disposeBag(state, bag);
}

/**
 * Gives a weak owner to a new bag that has no owner. A child bag is also registered for
 * finalization, because it may be moved to another parent.
 */
export function ownWeakly(state: BusState, bag: BagState, weakOwner: WeakRef<object>): void {
  extrasOf(bag)._weakOwner = weakOwner;
  const owner = weakOwner.deref();
  if (owner === undefined) return;
  const registry = registries.get(state) ?? new FinalizationRegistry(onCollected);
  registries.set(state, registry);
  registry.register(owner, bag, bag);
  addCleanup(bag, createUnregister(registry, bag));
}

/** This is a separate function so that its closure cannot keep the owner alive. */
const createUnregister = (registry: FinalizationRegistry<BagState>, bag: BagState) => (): unknown =>
  registry.unregister(bag);
