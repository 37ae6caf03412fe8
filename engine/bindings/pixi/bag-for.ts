import type { Container } from 'pixi.js';
import { assertArgument, isFunction } from '../../core/internal/checks.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { intercept } from '../intercept.js';
import { bagOf, bagUnder, type Kind } from '../life.js';
import { assertContainerVersion } from './version.js';

const CONTAINER: Kind<Container> = {
  // `destroy` sets `destroyed`, removes the children, leaves the parent, clears the position, and
  // only then emits. It is not itself intercepted, as an override may have work to do before that.
  _watch(container, life) {
    const silence = (): unknown => container.destroyed && life._silence();
    const end = (): unknown => container.destroyed && life._end();
    intercept(container, 'removeChildren', silence);
    intercept(container, 'removeFromParent', silence, end);
    // The event is what Pixi promises, should a later version take other steps.
    intercept(container, 'emit', (name) => name === 'destroyed' && end());
  },
  _isDestroyed: (container) => container.destroyed,
  _isReused: false,
  _makeBag: bagUnder,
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
