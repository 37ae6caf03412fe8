/** Changes to Phaser's prototypes. Several games may share one copy of Phaser, so they are counted. */

/** Takes back one use of a change. */
export type Undo = () => void;

/** Runs in place of a method. It must call `method` itself. */
export type Around<Self> = (method: Function, self: Self, args: unknown[]) => unknown;

interface Patch {
  users: number;
  /** Returns `false` if the change has to stay in place. */
  readonly remove: () => boolean;
}

const patchesByPrototype = new WeakMap<object, Map<string, Patch>>();

/** Makes a change unless it is already in place, and removes it when its last user has gone. */
export function usePatch(prototype: object, name: string, install: () => Patch): Undo {
  const patches = patchesByPrototype.get(prototype) ?? new Map<string, Patch>();
  const patch = patches.get(name) ?? install();
  patchesByPrototype.set(prototype, patches.set(name, patch));
  patch.users++;
  return () => {
    if (--patch.users === 0 && patch.remove()) patches.delete(name);
  };
}

/** Returns the nearest object in a prototype chain that has a property of its own. */
export const holderOf = (object: object, name: string): object =>
  Object.hasOwn(object, name) ? object : holderOf(Object.getPrototypeOf(object), name);

/**
 * Wraps a method in the class that defines it. If other code has wrapped the wrapper by the time
 * that it should go, the wrapper stays and only passes calls on.
 */
export function wrapMethod<Self>(example: object, name: string, around: Around<Self>): Undo {
  const prototype = holderOf(example, name) as Record<string, Function>;
  return usePatch(prototype, name, () => {
    const method = prototype[name]!;
    function wrapper(this: Self, ...args: unknown[]): unknown {
      return patch.users > 0 ? around(method, this, args) : method.apply(this, args);
    }
    const patch: Patch = {
      users: 0,
      remove: () => prototype[name] === wrapper && Reflect.set(prototype, name, method),
    };
    prototype[name] = wrapper;
    return patch;
  });
}
