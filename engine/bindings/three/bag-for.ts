import type { Object3D } from 'three';
import { assertArgument } from '../../extend/index.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { assertObject3D, three } from './engine.js';

/**
 * Returns the bag of a three.js object. The object is the bag's owner, so it is `this` in handlers.
 * The object's `dispose()` disposes the bag, emits `Destroyed`, and ends the subscriptions that
 * target the object, as `bus.dropTarget` does. Without `connect`, removing the object from the
 * scene, or moving it to another `Object3D`, does not affect the bag.
 *
 * @param object - Any `Object3D`.
 * @param busOrParentBag - The bus, or a parent bag. The new bag pauses and is disposed with its
 * parent. If the object already has a bag on that bus, the bag's parent does not change. The
 * default is the bus that was passed to `connect`.
 * @returns The same bag on every call for this object and bus. After that bag is disposed, the next
 * call creates a new one.
 * @throws `TypeError` if an argument is of the wrong kind, the bus is left out and no single
 * connected bus can be chosen, or three.js is older than r186.
 * @example
 * bagFor(mesh, bus).on(Tick, function ({ deltaMs }) {
 *   this.rotation.y += deltaMs / 1000;
 * });
 * mesh.dispose(); // also ends the subscription
 */
export function bagFor<Owner extends Object3D>(
  object: Owner,
  busOrParentBag?: Subscribable | SubscriptionBag,
): SubscriptionBag<Owner> {
  assertObject3D(object, 'a three.js Object3D');
  assertArgument(arguments.length <= 2, 'no argument after the bus', arguments[2]);
  return three.bagFor(object, busOrParentBag);
}
