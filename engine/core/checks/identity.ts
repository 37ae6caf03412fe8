/** Telling Knell's own objects from proxies of them, and from those of another copy of Knell. */
import { throwArgumentError } from './arguments.js';

/** Shared by every copy of Knell. */
const CLASS_NAME = Symbol.for('knell.kind');

/** For each of Knell's classes, the prototype that this copy has. */
const prototypes = new Map<unknown, object>();

/** Marks one of Knell's classes, so that `refuseLookalike` can name its instances. */
export function brand(type: { prototype: object }, className: string): void {
  prototypes.set(className, type.prototype);
  Object.defineProperty(type.prototype, CLASS_NAME, { value: className });
}

/**
 * Brands a class, and has reactive state leave its instances unwrapped. Vue does that for an object
 * with a tag of its own, and Valtio for one with an iterator key, whatever its value. MobX, Solid
 * and Svelte do it for any class.
 */
export function brandAsNonReactive(type: { prototype: object }, className: string): void {
  brand(type, className);
  Object.defineProperties(type.prototype, {
    [Symbol.toStringTag]: { value: className, writable: true },
    [Symbol.iterator]: { writable: true },
  });
}

/** Whether a value has the prototype that this copy gives a kind of object, as a proxy of one has. */
export const isFromThisCopy = (value: unknown, className: string): boolean =>
  prototypes.get(className)?.isPrototypeOf(value as object) === true;

/** Refuses what was found to lack the private fields of its class. */
export function throwProxyError(className: string): never {
  throw new TypeError(
    `Knell got a proxy of its ${className}, which cannot stand in for it. ` +
      'Keep it out of reactive state, or mark it as raw there.',
  );
}

/** Refuses an argument, and says so if it is one of Knell's objects from another copy. */
export function throwWrongObjectError(expected: string, actual: unknown): never {
  const className = (actual as { [CLASS_NAME]?: string } | undefined)?.[CLASS_NAME];
  if (className === undefined || isFromThisCopy(actual, className))
    throwArgumentError(expected, actual);
  throw new TypeError(
    `Knell expected ${expected}, but got the ${className} of another copy of Knell. ` +
      'Two copies are loaded: find them with "npm ls knell", and keep one.',
  );
}
