/** What the adapters share to recognize another library's objects and to hook their members. */

import { hasMethods } from '../extend/index.js';

/** Recognizes an object as a `Thing` by some of its methods. */
export const looksLike = <Thing extends object>(
  value: object,
  ...names: (keyof Thing & string)[]
): value is Thing => hasMethods(value, ...names);

/**
 * Reads a library's private field. The name is a string, because the build shortens every property
 * that begins with an underscore.
 */
export const getPrivate = <Value>(object: object, name: string): Value =>
  Reflect.get(object, name) as Value;

type Callback = (...args: never[]) => unknown;

/**
 * Calls `callback` after each call of an object's own callback or method, even if that one throws.
 * `condition` is checked before the call, since the user's callback may restart the tween. Returns
 * a function that undoes this, unless other code has replaced the member meanwhile.
 */
export function callAfter<Name extends string>(
  object: { [key in Name]?: Callback | null | undefined },
  name: Name,
  callback: () => void,
  condition = (): boolean => true,
): () => void {
  const original = object[name];
  function wrapper(this: unknown, ...args: never[]): void {
    const isMet = condition();
    try {
      original?.apply(this, args);
    } finally {
      if (isMet) callback();
    }
  }
  object[name] = wrapper;
  return () => void (object[name] === wrapper && (object[name] = original));
}

/**
 * Replaces a member until the current frame is over. A library that is told to stop from a callback
 * in a tween's last frame still completes the tween, so the adapters hide its completion callback.
 * The member is put back because the user may restart the tween.
 */
export function replaceForThisFrame(object: object, name: string, value: unknown): void {
  const original = getPrivate(object, name);
  Reflect.set(object, name, value);
  void Promise.resolve().then(() => {
    if (getPrivate(object, name) === value) Reflect.set(object, name, original);
  });
}

export interface Emitter {
  on(name: string, listener: () => void): unknown;
  off(name: string, listener: () => void): unknown;
}

/** Adds a listener, and returns a function that removes it. */
export function addListener(emitter: Emitter, name: string, listener: () => void): () => void {
  emitter.on(name, listener);
  return () => void emitter.off(name, listener);
}
