import type { Object3D } from 'three';
import { oldEngineError } from '../old-engine-error.js';

/**
 * Throws a `TypeError` if the object is from before three.js r186, which added `Object3D.dispose`.
 * Some older subclasses, such as lights, have a `dispose` of their own that dispatches no event, so
 * the method must also be on the prototype of `Object3D` itself.
 */
export function assertThreeVersion(object: Object3D): void {
  let base = object;
  while (Object.getPrototypeOf(base)?.traverse) base = Object.getPrototypeOf(base) as Object3D;
  if (!object.dispose || !base.dispose) throw oldEngineError('three', 'three.js r186');
}
