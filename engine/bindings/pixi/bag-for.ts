import type { Container } from 'pixi.js';
import { assertArgument, isFunction } from '../../core/internal/checks.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { intercept } from '../intercept.js';
import { bagOf, createBag, type EngineAdapter } from '../tracked-object.js';
import { assertContainerVersion } from './version.js';

const CONTAINER: EngineAdapter<Container> = {
  // Pixi's `destroy` sets `destroyed`, removes the children, leaves the parent, clears the
  // position, and only then emits. `destroy` itself is not intercepted, because an override of it
  // may need the bag before it calls `super`.
  _watch(container, tracked) {
    const pause = (): unknown => container.destroyed && tracked._pause();
    const end = (): unknown => container.destroyed && tracked._end();
    intercept(container, 'removeChildren', pause);
    intercept(container, 'removeFromParent', pause, end);
    // The event is the only step that Pixi promises, so it is the fallback if a later version takes
    // other steps.
    intercept(container, 'emit', (name) => name === 'destroyed' && end());
  },
  _isDestroyed: (container) => container.destroyed,
  _isReusable: false,
  _makeBag: createBag,
};

/**
 * Returns the bag of a Pixi container, which is its owner. When Pixi destroys the container, the
 * bag is disposed, `Destroyed` is emitted, and the container is dropped as a target.
 *
 * @param container - Any `Container`, such as a sprite.
 * @param busOrParentBag - The bus, or a bag for the new bag to pause and end with. The first call
 * decides the parent.
 * @returns The container's one bag on that bus. If that was disposed while the container lives on,
 * as in a pool, it is a new one. A destroyed container gets a disposed bag.
 * @throws `TypeError` if an argument is of the wrong kind, or Pixi is older than version 8.
 * @example
 * bagFor(sprite, bus).on(Tick, function ({ deltaMs }) {
 *   this.rotation += deltaMs / 1000;
 * });
 * sprite.destroy(); // and the subscription with it
 */
export function bagFor<Owner extends Container>(
  container: Owner,
  busOrParentBag: Subscribable | SubscriptionBag,
): SubscriptionBag<Owner> {
  assertContainerVersion(container);
  const isValid = isFunction(container?.removeFromParent) && 'destroyed' in container;
  assertArgument(isValid, 'a Pixi Container', container);
  return bagOf(CONTAINER, container, busOrParentBag);
}
