import type { Object3D } from 'three';
import { assertArgument, defineEngine } from '../../extend/index.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { type Hooks, intercept } from '../intercept.js';
import { oldEngineError } from '../old-engine-error.js';

const isDispose = (event: unknown): boolean => (event as { type: string }).type === 'dispose';

/**
 * An object's `dispose()` dispatches a `dispose` event. These hooks pause the object's bags while
 * the listeners of that event run, and dispose the bags afterwards.
 */
const DISPATCH_EVENT_HOOKS: Hooks<Object3D> = {
  before: (object, event) => isDispose(event) && three.beginDestroy(object),
  after: (object, event) => isDispose(event) && three.endDestroy(object),
};

const three = /* @__PURE__ */ defineEngine<Object3D>({
  watch(object) {
    object.dispatchEvent = intercept(object.dispatchEvent, object, DISPATCH_EVENT_HOOKS);
  },
  isObject: (value) => (value as Object3D).isObject3D,
  parentOf: (object) => object.parent,
  // three.js does not mark an object as disposed, and a disposed object can be rendered again.
  isDestroyed: () => false,
  isReusable: () => true,
});

/**
 * Throws a `TypeError` if the object is from before three.js r186, which added `Object3D.dispose`.
 * Some older subclasses, such as lights, have a `dispose` of their own that dispatches no event, so
 * the method must also be on the prototype of `Object3D` itself.
 */
function assertThreeVersion(object: Object3D): void {
  let base = object;
  while (Object.getPrototypeOf(base)?.traverse) base = Object.getPrototypeOf(base) as Object3D;
  if (!object.dispose || !base.dispose) throw oldEngineError('three', 'three.js r186');
}

/**
 * Returns the bag of a three.js object. The object is the bag's owner, so it is `this` in handlers.
 * The object's `dispose()` disposes the bag, emits `Destroyed`, and ends the subscriptions that
 * target the object, as `bus.dropTarget` does. Removing the object from the scene, or moving it to
 * another `Object3D`, does not affect the bag.
 *
 * @param object - Any `Object3D`.
 * @param busOrParentBag - The bus, or a parent bag. The new bag pauses and is disposed with its
 * parent. If the object already has a bag on that bus, the bag's parent does not change.
 * @returns The same bag on every call for this object and bus. After that bag is disposed, the next
 * call creates a new one.
 * @throws `TypeError` if an argument is of the wrong kind, or three.js is older than r186.
 * @example
 * bagFor(mesh, bus).on(Tick, function ({ deltaMs }) {
 *   this.rotation.y += deltaMs / 1000;
 * });
 * mesh.dispose(); // also ends the subscription
 */
export function bagFor<Owner extends Object3D>(
  object: Owner,
  busOrParentBag: Subscribable | SubscriptionBag,
): SubscriptionBag<Owner> {
  assertArgument(object?.isObject3D, 'a three.js Object3D', object);
  assertThreeVersion(object);
  return three.bagFor(object, busOrParentBag);
}
