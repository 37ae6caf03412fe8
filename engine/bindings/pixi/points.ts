/** Finds the container that a tween's target belongs to. */

import type { Container } from 'pixi.js';
import { isContainer } from './engine.js';

/** These points have no reference to their container, so they are found from the stage. */
const UNLINKED_POINTS = ['anchor', 'tilePosition', 'tileScale'];

const owners = new WeakMap<object, Container>();

/** Returns the target if it is a container, and its container if it is a point such as `scale`. */
export function ownerOf(target: object, stage: Container): Container | undefined {
  if (isContainer(target)) return target;
  const observer = Reflect.get(target, '_observer') as object | undefined;
  if (!observer || isContainer(observer)) return observer;
  if (!owners.has(target)) search(stage, target);
  return owners.get(target);
}

/** Remembers each point that it passes. It looks at the newest children first. */
function search(container: Container, point: object): boolean {
  rememberPoints(container);
  if (owners.has(point)) return true;
  const { children } = container;
  for (let at = children.length - 1; at >= 0; at--) if (search(children[at]!, point)) return true;
  return false;
}

function rememberPoints(container: Container): void {
  for (const name of UNLINKED_POINTS) {
    const point: unknown = Reflect.get(container, name);
    if (point instanceof Object) owners.set(point, container);
  }
}
