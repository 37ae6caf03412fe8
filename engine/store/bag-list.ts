/**
 * A bag's records, oldest first. They link forward only, which keeps each small, so one that ends
 * behind the first stays in the list until the ended outnumber the rest. These functions call
 * nothing while the list is in pieces, as any call can overflow the stack.
 */
import type { SubscriptionBag } from '../bags/subscription-bag.js';
import type { SubscriptionRecord } from './record.js';

export function enlist(record: SubscriptionRecord): void {
  const bag = record._bag;
  if (bag._last !== undefined) bag._last._next = record;
  else bag._first = record;
  bag._last = record;
  bag._size++;
}

/** Marks a record as ended. The first in the list is always one that has not. */
export function delist(record: SubscriptionRecord): void {
  const bag = record._bag;
  record._lane = undefined;
  bag._size--;
  bag._ended++;
  for (let first; (first = bag._first) !== undefined && first._lane === undefined; bag._ended--) {
    bag._first = first._next;
    first._next = undefined;
  }
  if (bag._first === undefined) bag._last = undefined;
  else if (bag._ended > bag._size) sweep(bag);
}

function sweep(bag: SubscriptionBag): void {
  let last = bag._first!;
  for (let next; (next = last._next);) {
    if (next._lane) {
      last = next;
    } else {
      last._next = next._next;
      next._next = undefined;
    }
  }
  bag._last = last;
  bag._ended = 0;
}
