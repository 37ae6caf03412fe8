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
/**
 * The `destroyed` event is the only step of `destroy` that Pixi guarantees. This hook is the
 * fallback in case a later version of Pixi no longer calls the two methods above.
 */
const EMIT: Hooks<Tracked> = { _before: (tracked, name) => name === 'destroyed' && end(tracked) };

const CONTAINER: EngineAdapter<Container> = {
  // Pixi's `destroy` sets `destroyed`, removes the children, leaves the parent, clears the
  // position, and only then emits `destroyed`. We do not intercept `destroy` itself, because a
  // subclass's `destroy` may need the bag before it calls `super.destroy`.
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
 * @param busOrParentBag - The bus, or a parent bag that the new bag pauses and ends with. The first
 * call decides the parent.
 * @returns The same bag on every call for this container and bus. If that bag was disposed while
 * the container is still alive, as in a pool, the next call creates a new bag. A destroyed
 * container gets a disposed bag.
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
