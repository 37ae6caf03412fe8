/**
 * When a handler returns a promise, the emit needs to know of its bag, though the handler may have
 * left its slot by then. Reading the record before every call would slow a broadcast by 5%, so a
 * record that leaves during a walk puts its bag's fate in the hole.
 */
import type { SubscriptionBag } from '../bags/subscription-bag.js';
import type { SubscriptionRecord } from './record.js';

/** A bag, or a stand-in that keeps no owner alive. */
export interface Fate {
  _disposed: boolean;
}

export const fateOf = (bag: SubscriptionBag): Fate => (bag._fate ??= { _disposed: bag._disposed });

/** The fate of the subscription that a walk has just called from these slots. */
export const fateAt = (slots: unknown[], index: number): Fate =>
  (slots[index] as SubscriptionRecord | undefined)?._bag ?? (slots[index + 2] as Fate);
