import type { Object3D } from 'three';
import { assertArgument } from '../../extend/index.js';
import type { EventBus } from '../../index.js';
import { createLoop, type Loop, type LoopOptions } from '../../time/index.js';
import { followGsap, type GsapOption, splitGsapOption } from '../gsap/follow.js';
import { basePrototype, patch } from '../patch.js';
import { callAll, share } from '../share.js';
import { assertObject3D, moves, three } from './engine.js';
import { points } from './points.js';

declare module '../../extend/index.js' {
  interface EngineObjects {
    /** Any object of three.js, such as a mesh. */
    three: Object3D;
  }
}

/** The options of `connect`. */
export interface ConnectOptions extends LoopOptions, GsapOption {}

function patchObjects(prototype: Object3D): () => void {
  const undos = ['add', 'attach'].map((name) =>
    patch(prototype, name, (add) => {
      return function (...args) {
        const child = args[0] as Object3D | undefined;
        return child?.parent ? moves.run(add, this, args) : add.apply(this, args);
      };
    }),
  );
  return callAll(undos);
}

/**
 * Connects a three.js scene to a bus. It creates a loop as `createLoop` does, and makes bags follow
 * the scene graph: an object's bag is a child of its parent's bag, and is paused while the object is
 * out of the scene. `bagFor` then needs no bus, and an object can be the host of a timer.
 *
 * @param scene - The scene, or any other root of what is drawn.
 * @param bus - The bus.
 * @param options - The options of `createLoop`, and `gsap`.
 * @returns The loop. Call its `frame` on each frame. The connection ends when the loop or the scene
 * is disposed.
 * @throws `TypeError` if an argument or an option is wrong, or three.js is older than r186.
 * @example
 * const loop = connect(scene, bus, { gsap });
 * renderer.setAnimationLoop(() => {
 *   loop.frame(timer.update().getDelta() * 1000);
 *   renderer.render(scene, camera);
 * });
 */
export function connect(scene: Object3D, bus: EventBus, options: ConnectOptions = {}): Loop {
  assertObject3D(scene, 'a three.js Scene');
  assertArgument(arguments.length <= 3, 'no argument after the options', arguments[3]);
  const [gsap, loopOptions] = splitGsapOption(options);
  const stops: (() => void)[] = [];
  const loop = three.connectWith(scene, bus, () => createLoop(bus, loopOptions), callAll(stops));
  const prototype = basePrototype(scene, 'traverse');
  stops.push(share(prototype, undefined, () => patchObjects(prototype)));
  if (gsap) {
    points.users++;
    scene.traverse((object) => three.isWatched(object) && points.remember(object));
    stops.push(followGsap(gsap, three, points.ownerOf), () => points.users--);
  }
  return loop;
}
