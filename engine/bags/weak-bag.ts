import { demand } from '../errors/arguments.js';
import { recordsIn } from '../store/lane.js';
import { index, unindex } from '../store/roster.js';
import type { Store } from '../store/store.js';
import { disposeTree } from './lifecycle.js';
import { SubscriptionBag } from './subscription-bag.js';

/** Files `target` under a weak stand-in from now on, so that being aimed at does not keep it alive. */
function weaken(store: Store, target: object): WeakRef<object> {
  const key = (store._weakKeys ??= new WeakMap()).get(target) ?? new WeakRef(target);
  store._weakKeys.set(target, key);
  for (const { _targets: targets } of store._targetedLanes) {
    const held = targets!.get(target);
    if (held) targets!.set(key, held).delete(target);
    for (const record of recordsIn(held)) {
      unindex(record);
      record._target = key;
      index(record);
    }
  }
  return key;
}

/** Makes a bag that holds its owner weakly, as `this` and as a target, and ends with it. */
export function weakBag(store: Store, owner: unknown): SubscriptionBag {
  demand(Object(owner) === owner, 'an object to own a weak bag', owner);
  const bag = SubscriptionBag._create(store, undefined);
  bag._weakOwner = weaken(store, owner as object);
  // One registry per bus: a shared one would keep the bus, and all that it holds, alive.
  const finalizer = (store._finalizer ??= new FinalizationRegistry(disposeTree));
  finalizer.register(owner as object, bag, bag);
  return bag.add(() => finalizer.unregister(bag));
}
