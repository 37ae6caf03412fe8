/** Changes to Phaser's prototypes. Several games may use one copy of Phaser, so they share these. */

import { patch } from '../patch.js';
import { Sharing } from '../share.js';

/** Takes back one use of a change. */
export type Undo = () => void;

/** Runs in place of a method. It must call `method` itself. */
export type Around<Self> = (method: Function, self: Self, args: unknown[]) => unknown;

const sharing = /* @__PURE__ */ new Sharing();

/** Makes a change unless it is already in place, and removes it when its last user has gone. */
export const usePatch = (object: object, name: string, install: () => Undo): Undo =>
  sharing.join(object, name, () => [undefined, install()]).release;

/** Returns the nearest object in a prototype chain that has a property of its own. */
export const holderOf = (object: object, name: string): object =>
  Object.hasOwn(object, name) ? object : holderOf(Object.getPrototypeOf(object), name);

/** Wraps a method of one object. If the wrapper cannot be removed, it only passes calls on. */
export function wrapOwnMethod<Self>(object: object, name: string, around: Around<Self>): Undo {
  let isInUse = true;
  const undo = patch(object, name, (method) => {
    return function (...args) {
      return isInUse ? around(method, this as Self, args) : method.apply(this, args);
    };
  });
  return () => {
    isInUse = false;
    undo();
  };
}

/** Wraps a method in the class that defines it. */
export function wrapMethod<Self>(example: object, name: string, around: Around<Self>): Undo {
  const prototype = holderOf(example, name);
  return usePatch(prototype, name, () => wrapOwnMethod(prototype, name, around));
}
