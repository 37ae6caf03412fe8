import type { Container } from 'pixi.js';
import { assertArgument } from '../../extend/index.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { isContainer, pixi } from './engine.js';
import { assertContainerVersion } from './version.js';

/**
 * Returns the bag of a Pixi container. The container is the bag's owner. When Pixi destroys the
 * container, the bag is disposed, `Destroyed` is emitted, and the container is dropped as a
 * target.
 *
 * @param container - Any `Container`, such as a sprite.
 * @param busOrParentBag - The bus, or a parent bag that the new bag pauses and ends with. The first
 * call decides the parent. The default is the bus that was passed to `connect`.
 * @returns The same bag on every call for this container and bus. If that bag was disposed while
 * the container is still alive, as in a pool, the next call creates a new bag. A destroyed
 * container gets a disposed bag.
 * @throws `TypeError` if an argument is of the wrong kind, the bus is left out and no single
 * connected bus can be chosen, or Pixi is older than version 8.
 * @example
 * bagFor(sprite, bus).on(Tick, function ({ deltaMs }) {
 *   this.rotation += deltaMs / 1000;
 * });
 * sprite.destroy(); // also ends the subscription
 */
export function bagFor<Owner extends Container>(
  container: Owner,
  busOrParentBag?: Subscribable | SubscriptionBag,
): SubscriptionBag<Owner> {
  assertContainerVersion(container);
  assertArgument(isContainer(container), 'a Pixi Container', container);
  assertArgument(arguments.length <= 2, 'no argument after the bus', arguments[2]);
  return pixi.bagFor(container, busOrParentBag);
}
