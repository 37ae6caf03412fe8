/** Nests bags, and spreads pausing and disposal through a tree of them. */
import { type Errors, mergeErrors, throwIfAny } from '../checks/error-list.js';
import type { BusState } from '../delivery/bus-state.js';
import { runDeferred, runDeferredAndThrow } from '../delivery/deferred.js';
import { applyListening, endRowsOfBag } from '../store/subscriptions.js';
import {
  firstChild,
  inheritsFrom,
  linkToParent,
  nextSibling,
  unlinkFromParent,
} from './bag-links.js';
import type { BagState } from './bag-state.js';
import { runCleanups } from './cleanups.js';
import { endLifetime, markLifetimeEnding } from './lifetime.js';
import { updateTimeScale } from './time-scale.js';

/**
 * The functions that visit a tree are recursive. This limit keeps them well within the call stack.
 */
const MAX_NESTING = 1000;

/** Returns how many ancestors a bag has. */
function levelOf(bag: BagState): number {
  let level = 0;
  for (let each = bag._parent; each; each = each._parent) level++;
  return level;
}

/** Returns how many levels of descendants a bag has. */
function heightOf(bag: BagState): number {
  let height = 0;
  for (let child = firstChild(bag); child; child = nextSibling(child)) {
    height = Math.max(height, heightOf(child) + 1);
  }
  return height;
}

function checkLevel(level: number): void {
  if (level <= MAX_NESTING) return;
  throw new RangeError(
    `Knell's bags are nested past ${MAX_NESTING} levels. Make them siblings instead.`,
  );
}

/**
 * Makes a new, empty bag the newest child of another. The child of a disposed bag is disposed from
 * the start.
 */
export function addChild(bag: BagState, parent: BagState): void {
  checkLevel(levelOf(parent) + 1);
  bag._disposed = parent._disposed;
  if (!parent._disposed) linkToParent(bag, parent);
  const inherited = inheritsFrom(bag);
  bag._listening = !bag._disposed && (inherited?._listening ?? true);
  if (inherited) bag._timeScale = inherited._timeScale;
}

export function moveBag(state: BusState, bag: BagState, parent: BagState | undefined): void {
  if (bag._disposed || parent === bag._parent) return;
  if (parent?._disposed) return disposeBag(state, bag);
  for (let each = parent; each; each = each._parent) {
    if (each === bag) throw new TypeError('Knell cannot move a bag into itself or its own child.');
  }
  if (parent && levelOf(parent) >= levelOf(bag)) checkLevel(levelOf(parent) + 1 + heightOf(bag));
  unlinkFromParent(bag);
  if (parent) linkToParent(bag, parent);
  state._probe?.reparented?.(bag);
  updateTimeScale(state, bag);
  updateListening(state, bag);
  runDeferredAndThrow(state);
}

export function setEnabled(state: BusState, bag: BagState, enabled: boolean): void {
  bag._enabled = enabled;
  if (!bag._disposed) updateListening(state, bag);
  runDeferredAndThrow(state);
}

/**
 * Pauses or resumes the bags of a subtree to match their `_enabled` flags. If a bag already
 * matches, its descendants are skipped.
 */
function updateListening(state: BusState, bag: BagState): void {
  const listening = bag._enabled && (inheritsFrom(bag)?._listening ?? true);
  if (listening === bag._listening) return;
  bag._listening = listening;
  applyListening(state._store, bag);
  for (let child = firstChild(bag); child; child = nextSibling(child))
    updateListening(state, child);
}

export function disposeBag(state: BusState, bag: BagState): void {
  if (bag._disposed) return;
  unlinkFromParent(bag);
  markDisposed(state, bag);
  throwIfAny(mergeErrors(runDeferred(state), finishDisposal(state, bag)));
}

/**
 * The first pass of a disposal. It ends every row in the subtree and runs no user code, so no
 * cleanup can see a tree that is partly alive.
 */
function markDisposed(state: BusState, bag: BagState): void {
  bag._disposed = true;
  bag._listening = false;
  endRowsOfBag(state._store, bag, 'bag disposed');
  if (bag._lifetime) markLifetimeEnding(state, bag, bag._lifetime);
  for (let child = firstChild(bag); child; child = nextSibling(child)) markDisposed(state, child);
}

/**
 * The second pass of a disposal. It finishes the children, newest first, then runs the bag's
 * cleanups, and then ends its lifetime.
 */
function finishDisposal(state: BusState, bag: BagState): Errors {
  const errors = cleanUp(state, bag);
  return bag._lifetime ? mergeErrors(errors, endLifetime(state, bag, bag._lifetime)) : errors;
}

function cleanUp(state: BusState, bag: BagState): Errors {
  if (bag._extras === undefined) return undefined;
  let errors: Errors;
  for (let first = firstChild(bag); first; first = firstChild(bag)) {
    const newest = first._previous!;
    unlinkFromParent(newest);
    errors = mergeErrors(errors, finishDisposal(state, newest));
  }
  return mergeErrors(errors, runCleanups(bag._extras));
}
