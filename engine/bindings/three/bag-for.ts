import type { Object3D } from 'three';
import { assertArgument } from '../../core/internal/checks.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { intercept } from '../intercept.js';
import { bagOf, createBag, type EngineAdapter } from '../tracked-object.js';
import { assertThreeVersion } from './version.js';

const isDispose = (event: unknown): boolean => (event as { type: string }).type === 'dispose';

const OBJECT_3D: EngineAdapter<Object3D> = {
  _watch(object, tracked) {
    intercept(
      object,
      'dispatchEvent',
      (event) => isDispose(event) && tracked._pause(),
      (event) => isDispose(event) && tracked._end(),
    );
  },
  // Disposing leaves no mark on an object, and three.js draws it again if it is asked to.
  _isDestroyed: () => false,
  _isReusable: true,
  _makeBag: createBag,
};

/**
 * The object's bag: owned by it, and disposed by its `dispose()`. `Destroyed` is then emitted, and
 * it is dropped as a target. Removing the object, or giving it another parent, changes nothing.
 *
 * @example
 * bagFor(mesh, bus).on(Tick, function ({ deltaMs }) {
 *   this.rotation.y += deltaMs / 1000;
 * });
 * mesh.dispose(); // and the subscription with it
 */
export function bagFor<Owner extends Object3D>(
  object: Owner,
  busOrParentBag: Subscribable | SubscriptionBag,
): SubscriptionBag<Owner> {
  assertArgument(object?.isObject3D, 'a three.js Object3D', object);
  assertThreeVersion(object);
  return bagOf(OBJECT_3D, object, busOrParentBag);
}
