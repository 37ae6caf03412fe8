import { throwWrongObjectError } from '../core/internal/checks.js';
import { Entity, SubscriptionBag } from '../index.js';

/**
 * The bag or entity that a timer, a script or a tween pauses and ends with. If the host is an
 * entity, that entity is also the owner.
 */
export type Host<Owner> = SubscriptionBag<Owner> | (Owner & Entity);

/** @internal Returns the bag itself, or the entity's bag. Throws a `TypeError` for anything else. */
export function bagOf(bagOrEntity: unknown): SubscriptionBag {
  if (bagOrEntity instanceof SubscriptionBag) return bagOrEntity;
  if (bagOrEntity instanceof Entity) return bagOrEntity.subscriptions;
  return throwWrongObjectError('a bag or an Entity', bagOrEntity);
}
