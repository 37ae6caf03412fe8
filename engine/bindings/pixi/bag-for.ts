import type { Container } from 'pixi.js';
import { assertArgument, isFunction } from '../../core/internal/checks.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { intercept } from '../intercept.js';
import { bagOf, createBag, type EngineAdapter } from '../tracked-object.js';
import { assertContainerVersion } from './version.js';

const CONTAINER: EngineAdapter<Container> = {
  // `destroy` sets `destroyed`, removes the children, leaves the parent, clears the position, and
  // only then emits. It is not itself intercepted, as an override may have work to do before that.
  _watch(container, tracked) {
    const pause = (): unknown => container.destroyed && tracked._pause();
    const end = (): unknown => container.destroyed && tracked._end();
    intercept(container, 'removeChildren', pause);
    intercept(container, 'removeFromParent', pause, end);
    // The event is what Pixi promises, should a later version take other steps.
    intercept(container, 'emit', (name) => name === 'destroyed' && end());
  },
  _isDestroyed: (container) => container.destroyed,
  _isReusable: false,
  _makeBag: createBag,
};

/**
 * The container's bag: owned by it, and disposed when Pixi destroys it. `Destroyed` is then emitted,
 * and it is dropped as a target. Each call returns the same bag, unless that was disposed while the
 * container lives on, as a pooled sprite may.
 *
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
  const fits = isFunction(container?.removeFromParent) && 'destroyed' in container;
  assertArgument(fits, 'a Pixi Container', container);
  return bagOf(CONTAINER, container, busOrParentBag);
}
