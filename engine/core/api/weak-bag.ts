/** Bags that hold their owner weakly, as `this` and as a target, and end with it. */
import type { Hub } from '../delivery/hub.js';
import { endAimedAt } from '../store/subscriptions.js';
import { type BagNode, extrasOf, hubOfBag } from './bag-node.js';
import { dispose } from './bag-tree.js';
import { addCleanup } from './cleanups.js';

/** One registry for each bus: a shared one would keep the bus, and all that it holds, alive. */
const registries = new WeakMap<Hub, FinalizationRegistry<BagNode>>();

/** What others had aimed at the owner ends too, as they have nothing left to pass to `dropTarget`. */
function onCollected(bag: BagNode): void {
  // It is left to its parent, which ends it in the right order.
  if (bag._parent?._weakOwner === bag._weakOwner) return;
  const hub = hubOfBag(bag);
  endAimedAt(hub._store, bag._weakOwner);
  dispose(hub, bag);
}

/** Gives a new bag, made with no owner, a weak one. A child is watched too, as it may be moved. */
export function ownWeakly(hub: Hub, bag: BagNode, weakOwner: WeakRef<object>): void {
  extrasOf(bag)._weakOwner = weakOwner;
  const owner = weakOwner.deref();
  if (owner === undefined) return;
  const registry = registries.get(hub) ?? new FinalizationRegistry(onCollected);
  registries.set(hub, registry);
  registry.register(owner, bag, bag);
  addCleanup(bag, unregistering(registry, bag));
}

/** Apart, so that the closure cannot keep the owner. */
const unregistering = (registry: FinalizationRegistry<BagNode>, bag: BagNode) => (): unknown =>
  registry.unregister(bag);
