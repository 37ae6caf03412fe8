import { assertArgument, throwWrongObjectError } from '../core/internal/checks.js';
import { Entity, SubscriptionBag } from '../index.js';

/** Returns the bag itself, or the entity's bag. Throws a `TypeError` for anything else. */
export function bagOf(bagOrEntity: unknown): SubscriptionBag {
  if (bagOrEntity instanceof SubscriptionBag) return bagOrEntity;
  if (bagOrEntity instanceof Entity) return bagOrEntity.subscriptions;
  return throwWrongObjectError('a bag or an Entity', bagOrEntity);
}

export const isTime = (ms: unknown): boolean => Number.isFinite(ms) && (ms as number) >= 0;

export function assertTime(ms: unknown): void {
  assertArgument(isTime(ms), 'a time in milliseconds: a finite number of 0 or more', ms);
}
