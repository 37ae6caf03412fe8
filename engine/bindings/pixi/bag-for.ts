import type { Container } from 'pixi.js';
import { assertArgument, defineEngine, hasMethods } from '../../extend/index.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { type Hooks, intercept } from '../intercept.js';
import { assertContainerVersion } from './version.js';

const pause = (container: Container): unknown =>
  container.destroyed && pixi.beginDestroy(container);
const end = (container: Container): unknown => container.destroyed && pixi.endDestroy(container);

const REMOVE_CHILDREN: Hooks<Container> = { before: pause };
const REMOVE_FROM_PARENT: Hooks<Container> = { before: pause, after: end };
/**
 * The `destroyed` event is the only step of `destroy` that Pixi guarantees. This hook is the
 * fallback in case a later version of Pixi no longer calls the two methods above.
 */
const EMIT: Hooks<Container> = {
  before: (container, name) => name === 'destroyed' && end(container),
};

const pixi = /* @__PURE__ */ defineEngine<Container>({
  // Pixi's `destroy` sets `destroyed`, removes the children, leaves the parent, clears the
  // position, and only then emits `destroyed`. We do not intercept `destroy` itself, because a
  // subclass's `destroy` may need the bag before it calls `super.destroy`.
  watch(container) {
    container.removeChildren = intercept(container.removeChildren, container, REMOVE_CHILDREN);
    container.removeFromParent = intercept(
      container.removeFromParent,
      container,
      REMOVE_FROM_PARENT,
    );
    container.emit = intercept(container.emit, container, EMIT);
  },
  isObject: (value) => hasMethods(value, 'removeFromParent') && 'destroyed' in value,
  parentOf: (container) => container.parent,
  isDestroyed: (container) => container.destroyed,
});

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
  const isValid = typeof container?.removeFromParent === 'function' && 'destroyed' in container;
  assertArgument(isValid, 'a Pixi Container', container);
  return pixi.bagFor(container, busOrParentBag);
}
