/** Nests bags, moves them, and disposes a tree of them. */
import type { BusState } from '../delivery/bus-state.js';
import { runDeferred } from '../delivery/operation.js';
import { NORMAL_SPEED } from '../delivery/scaled-ticks.js';
import { ENDING } from '../store/reasons.js';
import { endRowsOfBag } from '../store/subscriptions.js';
import {
  type BagState,
  extrasOf,
  firstChild,
  inheritsFrom,
  nextSibling,
  ownerOf,
  restoreParked,
} from './bag-state.js';
import { runCleanups } from './cleanups.js';
import { endLifetime } from './lifetime.js';
import { inheritedReasons, updateReasons } from './pausing.js';
import { updateTimeScale } from './time-scale.js';

/**
 * The functions that visit a tree are recursive. This limit keeps them well within the call stack.
 */
const MAX_NESTING = 1000;

function linkToParent(bag: BagState, parent: BagState): void {
  const extras = extrasOf(parent);
  const first = extras._firstChild ?? bag;
  const last = first._previous ?? bag;
  bag._parent = parent;
  bag._previous = last;
  bag._next = first;
  last._next = first._previous = bag;
  extras._firstChild = first;
}

function unlinkFromParent(bag: BagState): void {
  const { _parent: parent, _previous: previous, _next: next } = bag;
  if (parent === undefined) return;
  previous!._next = next;
  next!._previous = previous;
  const extras = parent._extras!;
  if (extras._firstChild === bag) extras._firstChild = next === bag ? undefined : next;
  bag._parent = bag._previous = bag._next = undefined;
}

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
  bag._reasons = bag._disposed ? ENDING : inheritedReasons(bag);
  bag._timeScale = inheritsFrom(bag)?._timeScale ?? NORMAL_SPEED;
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
  updateReasons(state, bag);
}

export function disposeBag(state: BusState, bag: BagState): void {
  if (bag._disposed) return;
  unlinkFromParent(bag);
  markDisposed(state, bag);
  // Scripts close and tweens stop before any cleanup runs.
  runDeferred(state);
  finishDisposal(state, bag);
}

/**
 * The first pass of a disposal. It ends every row in the subtree and runs no user code, so no
 * cleanup can see a tree that is partly alive.
 */
function markDisposed(state: BusState, bag: BagState): void {
  restoreParked(bag);
  bag._disposed = true;
  bag._reasons = ENDING;
  endRowsOfBag(state._store, bag, 'bag disposed');
  if (bag._lifetime?._renewable) state._endingLifetimes.set(ownerOf(bag), bag);
  for (let child = firstChild(bag); child; child = nextSibling(child)) markDisposed(state, child);
}

/**
 * The second pass of a disposal. It finishes the children, newest first, then runs the bag's
 * cleanups, and then ends its lifetime.
 */
function finishDisposal(state: BusState, bag: BagState): void {
  for (let first = firstChild(bag); first; first = firstChild(bag)) {
    const newest = first._previous!;
    unlinkFromParent(newest);
    finishDisposal(state, newest);
  }
  if (bag._extras !== undefined) runCleanups(bag._extras);
  bag._extras?._engineLink?._onDisposed(state);
  if (bag._lifetime) endLifetime(state, bag, bag._lifetime);
}
