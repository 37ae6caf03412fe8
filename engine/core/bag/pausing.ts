/**
 * The one way in which a bag is paused. A bag has reasons for pausing, which `reasons.ts` lists.
 * It listens while it has no reason of its own and inherits none from its parent.
 */

import type { BusState } from '../delivery/bus-state.js';
import { attempt } from '../delivery/operation.js';
import { RowObject } from '../delivery/subscription-record.js';
import { ENDING } from '../store/reasons.js';
import { handlerOrRefAt, rowsOfBag } from '../store/store.js';
import { applyReasons } from '../store/subscriptions.js';
import { type BagState, firstChild, inheritsFrom, nextSibling } from './bag-state.js';
import { Resource } from './resource.js';

/** Gives a bag one reason, or takes it away. */
export function setReason(state: BusState, bag: BagState, reason: number, has: boolean): void {
  bag._ownReasons = has ? bag._ownReasons | reason : bag._ownReasons & ~reason;
  if (!bag._disposed) updateReasons(state, bag);
}

export function inheritedReasons(bag: BagState): number {
  const reasons = bag._parent === undefined ? 0 : bag._parent._reasons;
  return bag._extras?._independent === true ? reasons & ENDING : reasons;
}

/**
 * Pauses or resumes the bags of a subtree to match their reasons. If a bag's reasons stay the same,
 * its descendants are skipped.
 */
export function updateReasons(state: BusState, bag: BagState): void {
  const before = bag._reasons;
  const reasons = bag._ownReasons | inheritedReasons(bag);
  const extras = bag._extras;
  extras?._effects?._onTimeMayChange();
  if (reasons === before) return;
  extras?._parked?._restore();
  bag._reasons = reasons;
  applyReasons(state._store, bag, before);
  if (extras === undefined) return;
  extras._engineLink?._onChange(state);
  for (let child = firstChild(bag); child; child = nextSibling(child)) updateReasons(state, child);
}

/**
 * Ends the finite rows of a bag whose owner has left, and those of its children. It skips the
 * independent children, and the bags of other objects in the display tree, which leave by
 * themselves.
 */
export function endFiniteRows(state: BusState, bag: BagState, isInTree = true): void {
  const store = state._store;
  for (const row of rowsOfBag(store, bag)) {
    const entry = handlerOrRefAt(store, row);
    if (entry instanceof Resource) attempt(entry._onLeave, entry);
    if (entry instanceof RowObject && entry._isFinite) entry._end('left');
  }
  for (let child = firstChild(bag); child; child = nextSibling(child)) {
    const leavesByItself = isInTree && child._extras?._engineLink?._followsTree;
    if (inheritsFrom(child) && !leavesByItself) endFiniteRows(state, child, false);
  }
}
