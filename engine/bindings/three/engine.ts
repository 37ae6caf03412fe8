/** How three.js treats its objects. */

import type { Object3D } from 'three';
import { assertArgument, defineEngine, type Engine } from '../../extend/index.js';
import { type Hooks, intercept } from '../intercept.js';
import { Moves } from '../moves.js';
import { oldEngineError } from '../old-engine-error.js';
import { basePrototype } from '../patch.js';
import { points } from './points.js';

/**
 * An object's `dispose()` dispatches a `dispose` event. These hooks pause the object's bags while
 * the listeners of that event run, and dispose the bags afterwards.
 *
 * An object returns before its `added` event and leaves after its `removed` event, so that its own
 * bag can listen to both. React Three Fiber inserts children without `add`, but sends `added` too.
 */
const DISPATCH_EVENT_HOOKS: Hooks<Object3D> = {
  before(object, event) {
    const { type } = event as { type: string };
    if (type === 'added') moves.arrive(object);
    else if (type === 'dispose') three.beginDestroy(object);
  },
  after(object, event) {
    const { type } = event as { type: string };
    if (type === 'removed') three.update(object);
    else if (type === 'dispose') three.endDestroy(object);
  },
};

export const three: Engine<Object3D> = /* @__PURE__ */ defineEngine<Object3D>({
  watch(object) {
    object.dispatchEvent = intercept(object.dispatchEvent, object, DISPATCH_EVENT_HOOKS);
    points.remember(object);
  },
  isObject: (value) => (value as Object3D).isObject3D,
  parentOf: (object) => object.parent,
  childrenOf: (object) => object.children,
  // three.js does not mark an object as disposed, and a disposed object can be rendered again.
  isDestroyed: () => false,
  isReusable: () => true,
});

export const moves = /* @__PURE__ */ new Moves(three);

/**
 * Throws a `TypeError` unless the value is an object of three.js r186 or later, which added
 * `Object3D.dispose`. Some older subclasses, such as lights, have a `dispose` of their own that
 * dispatches no event, so the method must also be on the prototype of `Object3D` itself.
 */
export function assertObject3D(object: Object3D, expected: string): void {
  assertArgument(object?.isObject3D, expected, object);
  if (!object.dispose || !basePrototype(object, 'traverse').dispose)
    throw oldEngineError('three', 'three.js r186');
}
