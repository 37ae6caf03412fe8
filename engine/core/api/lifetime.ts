/**
 * A lifetime is a bag whose disposal means that its owner is destroyed. An entity's bag is a
 * lifetime, and the engine bindings also use a lifetime when a game engine's object is destroyed.
 */
import { assertArgument } from '../checks/arguments.js';
import { type Errors, mergeErrors, tryCall } from '../checks/error-list.js';
import { isFromThisCopy } from '../checks/identity.js';
import type { BusState } from '../delivery/bus-state.js';
import { runDeferred } from '../delivery/deferred.js';
import { dropEventsAbout, dropRow } from '../delivery/drop-target.js';
import { ensureRowRef, type SubscriptionRecord } from '../delivery/subscription-record.js';
import { Destroyed } from '../events/destroyed.js';
import type { Target } from '../events/types.js';
import { keyOf } from '../store/store.js';
import { rowsTargeting } from '../store/target-lists.js';
import { type BagState, extrasOf, type LifetimeKind, ownerOf, stateOfBag } from './bag-state.js';

/** The bus is called through its public methods, because a subclass may have overridden them. */
interface Bus {
  emit(event: object): unknown;
  dropTarget(target: Target): void;
}

export const DEFAULT_LIFETIME: LifetimeKind = {
  _renewable: true,
  _createEvent: (owner: Target) => new Destroyed(owner),
};

export function assertLifetimeOwner(owner: unknown): void {
  assertArgument(owner != null, 'an object or an id to own a lifetime', owner);
}

/**
 * Makes a new bag the lifetime of its owner. If the bag is already disposed, that lifetime has
 * already ended.
 */
export function beginLifetime(state: BusState, bag: BagState, lifetime = DEFAULT_LIFETIME): void {
  bag._lifetime = bag._disposed ? null : lifetime;
  if (!bag._disposed && state._endingLifetimes.size > 0) replaceEndingLifetime(state, ownerOf(bag));
}

/**
 * A pool may begin an owner's next lifetime while the previous one is still ending. The old
 * lifetime must then end only the subscriptions that already target the owner, so this function
 * marks them.
 */
function replaceEndingLifetime(state: BusState, owner: unknown): void {
  const last = state._endingLifetimes.get(owner) as BagState | undefined;
  if (!last) return;
  state._endingLifetimes.delete(owner);
  const rows = rowsTargeting(state._store, keyOf(state._store, owner));
  const targeted = rows.map((row) => ensureRowRef(state, row) as SubscriptionRecord);
  for (const record of targeted) record._dropsWithOldLifetime = true;
  extrasOf(last)._recordsToDrop = targeted;
  dropEventsAbout(state, owner);
}

/**
 * The first step in ending a lifetime, taken as its bag is marked disposed. It runs no user code.
 */
export function markLifetimeEnding(state: BusState, bag: BagState, lifetime: LifetimeKind): void {
  if (lifetime._renewable) state._endingLifetimes.set(ownerOf(bag), bag);
}

/**
 * The last steps in ending a lifetime, after the bag's cleanups: calls `_onEnd`, emits `Destroyed`,
 * and drops the owner as a target.
 */
export function endLifetime(state: BusState, bag: BagState, lifetime: LifetimeKind): Errors {
  const bus = state._bus as Bus;
  const owner = ownerOf(bag);
  let errors = lifetime._onEnd && tryCall(lifetime._onEnd, owner);
  // The owner of a weak bag may have been collected.
  const hasOwner = owner !== undefined;
  if (hasOwner)
    errors = mergeErrors(errors, tryCall(bus.emit, bus, lifetime._createEvent(owner as never)));
  bag._lifetime = null;
  if (lifetime._renewable && state._endingLifetimes.get(owner) === bag)
    state._endingLifetimes.delete(owner);

  const recordsToDrop = bag._extras?._recordsToDrop;
  if (!recordsToDrop)
    return hasOwner ? mergeErrors(errors, tryCall(bus.dropTarget, bus, owner)) : errors;
  for (const record of recordsToDrop.splice(0))
    if (record._dropsWithOldLifetime && record._active) dropRow(state, record._row);
  return mergeErrors(errors, runDeferred(state));
}

/**
 * Whether a target is a destroyed entity of this bus. A wait for such a target could never finish.
 */
export function isDestroyedEntity(state: BusState, target: unknown): boolean {
  const bag =
    isFromThisCopy(target, 'Entity') && (target as { subscriptions: BagState }).subscriptions;
  return bag && bag._lifetime === null && bag._owner === target && stateOfBag(bag) === state;
}
