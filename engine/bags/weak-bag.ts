import { demand } from '../errors/arguments.js';
import { endAimedAt } from '../store/drop-target.js';
import { recordsIn } from '../store/lane.js';
import { index, unindex } from '../store/roster.js';
import { heldFor, unfile } from '../store/routes.js';
import type { Store } from '../store/store.js';
import { disposeTree } from './lifecycle.js';
import { SubscriptionBag } from './subscription-bag.js';

/** Files `target` under a weak stand-in from now on, so that being aimed at does not keep it alive. */
function weaken(store: Store, target: object): WeakRef<object> {
  const key = (store._weakKeys ??= new WeakMap()).get(target) ?? new WeakRef(target);
  store._weakKeys.set(target, key);
  for (const lane of store._targetedLanes) {
    const held = heldFor(lane, target);
    if (!held) continue;
    unfile(lane, target);
    lane._targets!._add(key, held);
    for (const record of recordsIn(held)) {
      unindex(record);
      record._target = key;
      index(record);
    }
  }
  return key;
}

/** What others had aimed at the owner ends too, as they have nothing left to pass to `dropTarget`. */
function onCollected(bag: SubscriptionBag): void {
  endAimedAt(bag._store, bag._weakOwner);
  disposeTree(bag);
}

/** Makes a bag that holds its owner weakly, as `this` and as a target, and ends with it. */
export function weakBag(store: Store, owner: unknown): SubscriptionBag {
  demand(Object(owner) === owner, 'an object to own a weak bag', owner);
  const bag = SubscriptionBag._create(store, undefined);
  bag._weakOwner = weaken(store, owner as object);
  // One registry per bus: a shared one would keep the bus, and all that it holds, alive.
  const finalizer = (store._finalizer ??= new FinalizationRegistry(onCollected));
  finalizer.register(owner as object, bag, bag);
  return bag.add(() => finalizer.unregister(bag));
}
