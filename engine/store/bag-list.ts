/**
 * A bag's records, oldest first. They link forward only, which keeps each small, so an ended one
 * stays in the list until the ended outnumber the rest.
 */
import type { SubscriptionBag } from '../bags/subscription-bag.js';
import type { SubscriptionRecord } from './record.js';

export function append(record: SubscriptionRecord): void {
  const bag = record._bag;
  if (bag._last) bag._last._next = record;
  else bag._first = record;
  bag._last = record;
}

/** Empties the list, and hands each record that has not ended to `action`. */
export function drain(bag: SubscriptionBag, action: (record: SubscriptionRecord) => void): void {
  let record = bag._first;
  bag._first = bag._last = undefined;
  while (record) {
    const next = record._next;
    record._next = undefined;
    if (record._lane) action(record);
    record = next;
  }
  bag._ended = 0;
}

/** Notes that one of the bag's records has ended. */
export function countEnded(bag: SubscriptionBag): void {
  if (++bag._ended > --bag._size && bag._first) drain(bag, append);
}
