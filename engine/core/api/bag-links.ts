/** The links between a bag and its children, which form a circular list, oldest first. */

import { type BagState, extrasOf } from './bag-state.js';

export const firstChild = (bag: BagState): BagState | undefined => bag._extras?._firstChild;

export const nextSibling = (bag: BagState): BagState | undefined =>
  bag._next === firstChild(bag._parent!) ? undefined : bag._next;

export function linkToParent(bag: BagState, parent: BagState): void {
  const extras = extrasOf(parent);
  const first = extras._firstChild ?? bag;
  const last = first._previous ?? bag;
  bag._parent = parent;
  bag._previous = last;
  bag._next = first;
  last._next = first._previous = bag;
  extras._firstChild = first;
}

export function unlinkFromParent(bag: BagState): void {
  const { _parent: parent, _previous: previous, _next: next } = bag;
  if (parent === undefined) return;
  previous!._next = next;
  next!._previous = previous;
  const extras = parent._extras!;
  if (extras._firstChild === bag) extras._firstChild = next === bag ? undefined : next;
  bag._parent = bag._previous = bag._next = undefined;
}

/**
 * The bag from which `bag` inherits its pause and time scale: the parent, unless `bag` is
 * independent.
 */
export const inheritsFrom = (bag: BagState): BagState | undefined =>
  bag._extras?._independent === true ? undefined : bag._parent;
