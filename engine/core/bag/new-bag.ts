/**
 * Creates the bags of `bus.bag`, `child` and `renew`. The argument `create` calls the private
 * constructor of `SubscriptionBag`.
 */
import { assertArgument } from '../checks/arguments.js';
import { checkOptions, OPTION, type OptionRules } from '../checks/options.js';
import type { BusState } from '../delivery/bus-state.js';
import { operate } from '../delivery/operation.js';
import { useWeakKey } from '../store/weak-keys.js';
import { type BagState, extrasOf, ownerOf, stateOfBag } from './bag-state.js';
import { addChild, disposeBag } from './bag-tree.js';
import { addCleanup } from './cleanups.js';
import { beginLifetime, DEFAULT_LIFETIME } from './lifetime.js';
import type { BagOptions, ChildOptions } from './types.js';
import { ownWeakly } from './weak-bag.js';

type Create<Bag> = (state: BusState, owner: unknown) => Bag;

const BAG_RULES: OptionRules = { weak: OPTION._flag, lifetime: OPTION._flag };
const CHILD_RULES: OptionRules = { lifetime: OPTION._flag, independent: OPTION._flag };

function assertLifetimeOwner(owner: unknown): void {
  assertArgument(owner != null, 'an object or an id to own a lifetime', owner);
}

export function makeBag<Bag extends BagState>(
  create: Create<Bag>,
  state: BusState,
  owner: unknown,
  options: BagOptions | undefined,
): Bag {
  if (options === undefined) return create(state, owner);
  checkOptions(options, BAG_RULES);
  const { weak, lifetime } = options;
  if (weak) assertArgument(Object(owner) === owner, 'an object to own a weak bag', owner);
  if (lifetime) assertLifetimeOwner(owner);
  const bag = create(state, weak ? undefined : owner);
  if (weak) ownWeakly(state, bag, useWeakKey(state._store, owner as object));
  if (lifetime) beginLifetime(state, bag, DEFAULT_LIFETIME);
  return bag;
}

export function makeChild<Bag extends BagState>(
  create: Create<Bag>,
  parent: BagState,
  owner: unknown,
  options: ChildOptions | undefined,
): Bag {
  const state = stateOfBag(parent);
  checkOptions(options, CHILD_RULES);
  if (options?.lifetime) assertLifetimeOwner(owner);
  const weakOwner = owner === ownerOf(parent) ? parent._weakOwner : undefined;
  const bag = create(state, weakOwner ? undefined : owner);
  if (options?.independent) extrasOf(bag)._independent = true;
  addChild(bag, parent);
  if (weakOwner) ownWeakly(state, bag, weakOwner);
  if (options?.lifetime) beginLifetime(state, bag, DEFAULT_LIFETIME);
  return bag;
}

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
      // If a cleanup throws, the caller gets that error and no new child is created.
      operate(state, () => disposeBag(state, last));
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
