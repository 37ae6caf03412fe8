import type { Container } from 'pixi.js';
import { demand, type Hub, hubOfParent, isFunction } from '../../core/internal.js';
import { type Subscribable, SubscriptionBag } from '../../index.js';
import { reportUncaught } from './report.js';

const bagsByBus = new WeakMap<Hub, WeakMap<Container, SubscriptionBag>>();

/**
 * The container's bag: owned by it, and disposed when Pixi destroys it. Each call returns the same
 * one, unless that was disposed while the container lives on, as a pooled sprite may.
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
  demand(isFunction(container?.once) && 'destroyed' in container, 'a Pixi Container', container);
  const isBag = busOrParentBag instanceof SubscriptionBag;
  const hub = hubOfParent(busOrParentBag);

  let bags = bagsByBus.get(hub);
  if (!bags) bagsByBus.set(hub, (bags = new WeakMap()));
  const known = bags.get(container) as SubscriptionBag<Owner> | undefined;
  if (known && (!known.disposed || container.destroyed)) return known;

  const bag = isBag ? busOrParentBag.child(container) : busOrParentBag.bag(container);
  bags.set(container, bag);
  function dispose(): void {
    // Pixi emits `destroyed` part-way through its work, and a throw would leave the rest undone.
    try {
      bag.dispose();
    } catch (error) {
      reportUncaught(error);
    }
  }
  container.once('destroyed', dispose);
  bag.add(() => container.off('destroyed', dispose));
  if (container.destroyed) dispose();
  return bag;
}
