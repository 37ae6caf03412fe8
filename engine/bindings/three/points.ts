import type { Object3D } from 'three';

const owners = new WeakMap<object, Object3D>();

/**
 * Finds the object that a tween's target belongs to. A vector has no reference to its object, so the
 * points of each object that gets a bag are recorded.
 */
export const points = {
  /** How many connections follow tweens. While it is 0, nothing is recorded. */
  users: 0,

  remember(object: Object3D): void {
    if (points.users === 0) return;
    for (const point of [object.position, object.rotation, object.quaternion, object.scale])
      owners.set(point, object);
  },

  ownerOf: (target: object): Object3D | undefined =>
    (target as Object3D).isObject3D ? (target as Object3D) : owners.get(target),
};
