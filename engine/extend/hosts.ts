import { isObject, throwWrongObjectError } from '../core/internal/checks.js';
import type { BusState } from '../core/internal/resources.js';
import { Entity, SubscriptionBag } from '../index.js';

/**
 * The types of object that are hosts, besides bags and entities. Each binding adds its own to this
 * interface, so they are accepted only in a program that imports the binding.
 *
 * @example
 * declare module 'knell/extend' {
 *   interface EngineObjects {
 *     excalibur: Actor;
 *   }
 * }
 */
export interface EngineObjects {}

/**
 * The bag, entity or game engine's object that a timer, a script or a tween pauses and ends with.
 * An entity or an object is also the owner.
 */
export type Host<Owner> =
  SubscriptionBag<Owner> | (Owner & (Entity | EngineObjects[keyof EngineObjects]));

/** @internal An engine that has at least one connection. */
export interface ConnectedEngine {
  /**
   * Returns the bag of one of its objects, or `undefined` for any other value. With a `state`, the
   * result is also `undefined` unless that bus is connected.
   */
  _bagOfHost(value: object, state?: BusState): SubscriptionBag | undefined;
}

/** @internal This list is in a file of its own, so that `knell/time` does not bundle the engines. */
export const connectedEngines = new Set<ConnectedEngine>();

/** @internal */
export function engineBagOf(value: unknown, state?: BusState): SubscriptionBag | undefined {
  if (!isObject(value)) return undefined;
  for (const engine of connectedEngines) {
    const bag = engine._bagOfHost(value, state);
    if (bag) return bag;
  }
  return undefined;
}

/** @internal Returns the bag of a host. Throws a `TypeError` for anything else. */
export function bagOf(host: unknown): SubscriptionBag {
  if (host instanceof SubscriptionBag) return host;
  if (host instanceof Entity) return host.subscriptions;
  const expected = isObject(host)
    ? "an engine's object (after a call of connect), a bag or an Entity"
    : 'a bag or an Entity';
  return engineBagOf(host) ?? throwWrongObjectError(expected, host);
}

/** @internal Names a host in a message, by its owner's class or id. */
export function nameOfHost({ owner }: SubscriptionBag): string {
  if (owner == null) return 'a bag';
  const isId = Object(owner) !== owner;
  return isId ? (owner as string).toString() : owner.constructor?.name || 'an object';
}
