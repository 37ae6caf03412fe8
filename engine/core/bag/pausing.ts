/**
 * The one way in which a bag is paused. A bag has reasons for pausing, each of which is one bit. It
 * listens while it has no reason of its own and inherits none from its parent.
 */

import type { BusState } from '../delivery/bus-state.js';
import { applyListening } from '../store/subscriptions.js';
import { type BagState, firstChild, nextSibling } from './bag-state.js';

/** The user has called `disable`. */
export const DISABLED = 1;
/** The game engine has paused the bag's owner, as Phaser pauses a scene. */
export const ENGINE_PAUSED = 2;
/** The bag is disposed, or its owner is being destroyed. Even an independent child inherits this. */
export const ENDING = 4;

/** Gives a bag one of those reasons, or takes it away. */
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
  if (reasons === before) return;
  bag._reasons = reasons;
  if (before === 0 || reasons === 0) applyListening(state._store, bag);
  for (let child = firstChild(bag); child; child = nextSibling(child)) updateReasons(state, child);
}
