import type { Container } from 'pixi.js';
import { assertArgument, isFunction } from '../../core/internal/checks.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { type Hooks, intercept } from '../intercept.js';
import { bagOf, createBag, type EngineAdapter, type TrackedObject } from '../tracked-object.js';
import { assertContainerVersion } from './version.js';

type Tracked = TrackedObject<Container>;

const pause = (tracked: Tracked): unknown => tracked._object.destroyed && tracked._pause();
const end = (tracked: Tracked): unknown => tracked._object.destroyed && tracked._end();

const REMOVE_CHILDREN: Hooks<Tracked> = { _before: pause };
const REMOVE_FROM_PARENT: Hooks<Tracked> = { _before: pause, _after: end };
/** The event is the only step that Pixi promises. It is the fallback if a later version takes others. */
const EMIT: Hooks<Tracked> = { _before: (tracked, name) => name === 'destroyed' && end(tracked) };

const CONTAINER: EngineAdapter<Container> = {
  // Pixi's `destroy` sets `destroyed`, removes the children, leaves the parent, clears the
  // position, and only then emits. `destroy` itself is not intercepted, because an override of it
  // may need the bag before it calls `super`.
  _watch(container, tracked) {
    container.removeChildren = intercept(container.removeChildren, tracked, REMOVE_CHILDREN);
    container.removeFromParent = intercept(container.removeFromParent, tracked, REMOVE_FROM_PARENT);
    container.emit = intercept(container.emit, tracked, EMIT);
  },
  _isDestroyed: (container) => container.destroyed,
  _isReusable: false,
  _canEmbed: true,
  _makeBag: createBag,
};

/**
 * Returns the bag of a Pixi container. The container is the bag's owner. When Pixi destroys the
 * container, the bag is disposed, `Destroyed` is emitted, and the container is dropped as a
 * target.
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
 * sprite.destroy(); // also ends the subscription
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
