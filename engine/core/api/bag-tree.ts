/** How bags nest, and how pausing and disposal spread through them. */
import { type Errors, join, raise } from '../checks/collected.js';
import type { Hub } from '../delivery/hub.js';
import { catchUp, settle } from '../delivery/settle.js';
import { endHeldBy, switchAll } from '../store/subscriptions.js';
import { type BagNode, extrasOf } from './bag-node.js';
import { runCleanups } from './cleanups.js';
import { endLife, noteEnding } from './lifetime.js';

/** Keeps the walks over a tree of bags, which recurse, well inside the call stack. */
const MAX_NESTING = 1000;

const firstChild = (bag: BagNode): BagNode | undefined => bag._extras?._firstChild;

const nextSibling = (bag: BagNode): BagNode | undefined =>
  bag._next === firstChild(bag._parent!) ? undefined : bag._next;

function joinParent(bag: BagNode, parent: BagNode): void {
  const extras = extrasOf(parent);
  const first = extras._firstChild ?? bag;
  const last = first._previous ?? bag;
  bag._parent = parent;
  bag._previous = last;
  bag._next = first;
  last._next = first._previous = bag;
  extras._firstChild = first;
}

function leaveParent(bag: BagNode): void {
  const { _parent: parent, _previous: previous, _next: next } = bag;
  if (parent === undefined) return;
  previous!._next = next;
  next!._previous = previous;
  const extras = parent._extras!;
  if (extras._firstChild === bag) extras._firstChild = next === bag ? undefined : next;
  bag._parent = bag._previous = bag._next = undefined;
}

/** How many ancestors it has. */
function levelOf(bag: BagNode): number {
  let level = 0;
  for (let each = bag._parent; each; each = each._parent) level++;
  return level;
}

/** How many levels lie below it. */
function heightOf(bag: BagNode): number {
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

/** Makes a new, empty bag the newest child of another. That of a disposed one is born disposed. */
export function adopt(bag: BagNode, parent: BagNode): void {
  checkLevel(levelOf(parent) + 1);
  bag._listening = parent._listening;
  bag._disposed = parent._disposed;
  if (!parent._disposed) joinParent(bag, parent);
}

export function move(hub: Hub, bag: BagNode, parent: BagNode | undefined): void {
  if (bag._disposed || parent === bag._parent) return;
  if (parent?._disposed) return dispose(hub, bag);
  for (let each = parent; each; each = each._parent) {
    if (each === bag) throw new TypeError('Knell cannot move a bag into itself or its own child.');
  }
  if (parent && levelOf(parent) >= levelOf(bag)) checkLevel(levelOf(parent) + 1 + heightOf(bag));
  leaveParent(bag);
  if (parent) joinParent(bag, parent);
  hub._probe?.reparented?.(bag);
  updateListening(hub, bag);
  settle(hub);
}

export function setEnabled(hub: Hub, bag: BagNode, enabled: boolean): void {
  bag._enabled = enabled;
  if (!bag._disposed) updateListening(hub, bag);
  settle(hub);
}

/** Brings a subtree in line with its switches, skipping the parts that already are. */
function updateListening(hub: Hub, bag: BagNode): void {
  const listening = bag._enabled && (bag._parent?._listening ?? true);
  if (listening === bag._listening) return;
  bag._listening = listening;
  switchAll(hub._store, bag);
  for (let child = firstChild(bag); child; child = nextSibling(child)) updateListening(hub, child);
}

export function dispose(hub: Hub, bag: BagNode): void {
  if (bag._disposed) return;
  leaveParent(bag);
  silence(hub, bag);
  raise(join(catchUp(hub), finish(hub, bag)));
}

/** The first pass runs no user code, so no cleanup can see a tree that is half alive. */
function silence(hub: Hub, bag: BagNode): void {
  bag._disposed = true;
  bag._listening = false;
  endHeldBy(hub._store, bag, 'bag disposed');
  if (bag._life) noteEnding(hub, bag, bag._life);
  for (let child = firstChild(bag); child; child = nextSibling(child)) silence(hub, child);
}

function finish(hub: Hub, bag: BagNode): Errors {
  const errors = cleanUp(hub, bag);
  return bag._life ? join(errors, endLife(hub, bag, bag._life)) : errors;
}

function cleanUp(hub: Hub, bag: BagNode): Errors {
  if (bag._extras === undefined) return undefined;
  let errors: Errors;
  for (let first = firstChild(bag); first; first = firstChild(bag)) {
    const newest = first._previous!;
    leaveParent(newest);
    errors = join(errors, finish(hub, newest));
  }
  return join(errors, runCleanups(bag._extras));
}
