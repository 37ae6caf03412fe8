/** A bag's children: a list whose members carry the links, so that joining it allocates nothing. */
import type { SubscriptionBag } from './subscription-bag.js';

export interface Children {
  _first: SubscriptionBag | undefined;
  _last: SubscriptionBag | undefined;
}

export function joinParent(bag: SubscriptionBag, parent: SubscriptionBag): void {
  const children = (parent._children ??= { _first: undefined, _last: undefined });
  const last = (bag._previous = children._last);
  if (last) last._next = bag;
  else children._first = bag;
  children._last = bag;
  bag._parent = parent;
}

export function leaveParent(bag: SubscriptionBag): void {
  const { _previous: previous, _next: next } = bag;
  const children = bag._parent?._children;
  if (!children) return;
  if (previous) previous._next = next;
  else children._first = next;
  if (next) next._previous = previous;
  else children._last = previous;
  bag._parent = bag._previous = bag._next = undefined;
}
