/**
 * Creates the bags of `bus.bag`, `child` and `renew`. The argument `create` calls the private
 * constructor of `SubscriptionBag`.
 */
import { assertArgument, isObject } from '../checks/arguments.js';
import { checkOptions, OPTION, type OptionRules } from '../checks/options.js';
import type { BusState } from '../delivery/bus-state.js';
import { operate } from '../delivery/operation.js';
import { useWeakKey } from '../store/weak-keys.js';
import { type BagState, extrasOf, ownerOf, stateOfBag } from './bag-state.js';
import { addChild, disposeBag } from './bag-tree.js';
import { addCleanup } from './cleanups.js';
import { beginLifetime, DEFAULT_LIFETIME } from './lifetime.js';
import { Watcher } from './resource.js';
import type { BagOptions, ChildOptions } from './types.js';
import { ownWeakly } from './weak-bag.js';

type Create<Bag> = (state: BusState, owner: unknown) => Bag;

const BAG_RULES: OptionRules = { weak: OPTION._flag, lifetime: OPTION._flag };
const CHILD_RULES: OptionRules = { lifetime: OPTION._flag, independent: OPTION._flag };

function assertLifetimeOwner(owner: unknown): void {
  assertArgument(owner != null, 'an object or an id to own a lifetime', owner);
}

/** Refuses options in the place of the owner, as in `bag.child({ independent: true })`. */
function assertNotOptions(owner: unknown): void {
  const expected = 'an owner before the options, as in child(undefined, options)';
  assertArgument(!looksLikeOptions(owner), expected, owner);
}

function looksLikeOptions(owner: unknown): boolean {
  let hasOption = false;
  try {
    if ((owner as object | undefined)?.constructor !== Object) return false;
    for (const name in owner as object) {
      if (name !== 'weak' && name !== 'lifetime' && name !== 'independent') return false;
      hasOption ||= typeof (owner as Record<string, unknown>)[name] === 'boolean';
    }
  } catch {
    // A revoked proxy throws at every read, and is a valid owner.
  }
  return hasOption;
}

function checkChild(owner: unknown, options: ChildOptions | undefined): void {
  checkOptions(options, CHILD_RULES);
  if (options?.lifetime) assertLifetimeOwner(owner);
}

export function makeBag<Bag extends BagState>(
  create: Create<Bag>,
  state: BusState,
  owner: unknown,
  options: BagOptions | undefined,
): Bag {
  if (options === undefined) {
    assertNotOptions(owner);
    return create(state, owner);
  }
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
  checkChild(owner, options);
  if (options === undefined && owner !== parent._owner) assertNotOptions(owner);
  const weakOwner = owner === ownerOf(parent) ? parent._weakOwner : undefined;
  const bag = create(state, weakOwner ? undefined : owner);
  if (options?.independent) extrasOf(bag)._independent = true;
  addChild(bag, parent);
  if (weakOwner) ownWeakly(state, bag, weakOwner);
  if (options?.lifetime) beginLifetime(state, bag, DEFAULT_LIFETIME);
  return bag;
}

/** Disposes the parent's current child for `key`, and returns a new child. */
export function renewChild<Bag extends BagState>(
  create: Create<Bag>,
  parent: BagState,
  key: unknown,
  options: ChildOptions | undefined,
): Bag {
  const state = stateOfBag(parent);
  assertArgument(key != null, 'a key for renew', key);
  checkChild(ownerOf(parent), options);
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
  const child = makeChild(create, parent, ownerOf(parent), options);
  if (last === null) {
    // A cleanup of the old child made this call. The outer `renew` is about to replace this child.
    operate(state, () => disposeBag(state, child));
  } else {
    children.set(key, child);
    addCleanup(child, () => children.get(key) === child && children.delete(key));
    // An id is not watched, because a key such as 0 may equal the id of an unrelated target.
    if (isObject(key) && key !== ownerOf(parent)) disposeWhenDropped(state, child, key);
  }
  return child;
}

function disposeWhenDropped(state: BusState, bag: BagState, target: object): void {
  operate(state, () => {
    state._engines?._bagOf(target);
    new Watcher(bag, () => disposeBag(state, bag), target);
  });
}
