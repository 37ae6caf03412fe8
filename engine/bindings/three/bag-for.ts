import type { Object3D } from 'three';
import { assertArgument } from '../../core/internal/checks.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { type Hooks, intercept } from '../intercept.js';
import { bagOf, createBag, type EngineAdapter, type TrackedObject } from '../tracked-object.js';
import { assertThreeVersion } from './version.js';

const isDispose = (event: unknown): boolean => (event as { type: string }).type === 'dispose';

const DISPATCH_EVENT: Hooks<TrackedObject<Object3D>> = {
  _before: (tracked, event) => isDispose(event) && tracked._pause(),
  _after: (tracked, event) => isDispose(event) && tracked._end(),
};

const OBJECT_3D: EngineAdapter<Object3D> = {
  _watch(object, tracked) {
    object.dispatchEvent = intercept(object.dispatchEvent, tracked, DISPATCH_EVENT);
  },
  // Disposing leaves no sign on an object, and three.js draws it again if it is asked to.
  _isDestroyed: () => false,
  _isReusable: true,
  _makeBag: createBag,
};

/**
 * Returns the bag of a three.js object, which is its owner. The object's `dispose()` disposes the
 * bag, emits `Destroyed`, and drops the object as a target. Removing the object, or giving it
 * another parent, changes nothing.
 *
 * @param object - Any `Object3D`.
 * @param busOrParentBag - The bus, or a bag for the new bag to pause and end with. The first call
 * decides the parent.
 * @returns The object's one bag on that bus. If that was disposed, it is a new one.
 * @throws `TypeError` if an argument is of the wrong kind, or three.js is older than r186.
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
