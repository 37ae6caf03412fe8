/**
 * A lifetime is a bag whose disposal means that its owner is destroyed. The destruction of an
 * entity, of the owner of a bag with `lifetime: true`, and of a game engine's object all end one.
 */

import { isFromThisCopy } from '../checks/identity.js';
import type { BusState } from '../delivery/bus-state.js';
import { dropEventsAbout, dropRow } from '../delivery/drop-target.js';
import { attempt, runDeferred } from '../delivery/operation.js';
import { ensureRowRef } from '../delivery/subscription-record.js';
import { Destroyed } from '../events/destroyed.js';
import type { Target } from '../events/types.js';
import { NONE } from '../store/layout.js';
import { keyOf } from '../store/store.js';
import { rowsTargeting } from '../store/target-lists.js';
import { type BagState, extrasOf, type LifetimeKind, ownerOf, stateOfBag } from './bag-state.js';

/** The bus is called through its public methods, because a subclass may have overridden them. */
interface Bus {
  emit(event: object): unknown;
  dropTarget(target: Target): void;
}

export const DEFAULT_LIFETIME: LifetimeKind = { _renewable: true, _event: Destroyed };

/**
 * Makes a new bag the lifetime of its owner. If the bag is already disposed, that lifetime has
 * already ended.
 */
export function beginLifetime(state: BusState, bag: BagState, kind: LifetimeKind): void {
  bag._lifetime = bag._disposed ? null : kind;
  if (!bag._disposed && state._endingLifetimes.size > 0) replaceEndingLifetime(state, ownerOf(bag));
}

/**
 * A pool may begin an owner's next lifetime while the previous one is still ending. The old
 * lifetime must then end only the rows that already target the owner, so this function lists them.
 * A row that the new lifetime asks for again leaves the list (see `noteDuplicate`).
 */
function replaceEndingLifetime(state: BusState, owner: unknown): void {
  const last = state._endingLifetimes.get(owner) as BagState | undefined;
  if (!last) return;
  state._endingLifetimes.delete(owner);
  const rows = rowsTargeting(state._store, keyOf(state._store, owner));
  const refs = (extrasOf(last)._rowsToDrop = rows.map((row) => ensureRowRef(state, row)));
  for (const ref of refs) state._rowsOfOldLifetimes.add(ref);
  dropEventsAbout(state, owner);
}

/**
 * The last steps in ending a lifetime, after the bag's cleanups: calls `_onEnd`, emits `Destroyed`,
 * and drops the owner as a target.
 */
export function endLifetime(state: BusState, bag: BagState, kind: LifetimeKind): void {
  const bus = state._bus as Bus;
  const owner = ownerOf(bag);
  if (kind._onEnd) attempt(kind._onEnd, owner);
  // The owner of a weak bag may have been collected.
  if (owner !== undefined) attempt(bus.emit, bus, new kind._event(owner as never));
  bag._lifetime = null;
  if (kind._renewable && state._endingLifetimes.get(owner) === bag)
    state._endingLifetimes.delete(owner);

  const rowsToDrop = bag._extras?._rowsToDrop;
  if (rowsToDrop) {
    for (const ref of rowsToDrop.splice(0))
      if (state._rowsOfOldLifetimes.delete(ref) && ref._row !== NONE) dropRow(state, ref._row);
    runDeferred(state);
  } else if (owner !== undefined) {
    attempt(bus.dropTarget, bus, owner);
  }
}

/**
 * Whether a target is a destroyed entity of this bus. A wait for such a target could never finish.
 */
export function isDestroyedEntity(state: BusState, target: unknown): boolean {
  const bag =
    isFromThisCopy(target, 'Entity') && (target as { subscriptions: BagState }).subscriptions;
  return bag && bag._lifetime === null && bag._owner === target && stateOfBag(bag) === state;
}
