/**
 * Recognizes two mistakes that would otherwise give confusing errors: passing a proxy of a Knell
 * object (reactive state libraries create these), and passing an object from a second copy of
 * Knell.
 */
import { throwArgumentError } from './arguments.js';

/** The key under which a branded class stores its name. Every copy of Knell uses the same key. */
const CLASS_NAME = Symbol.for('knell.kind');

/** The prototypes of this copy's branded classes, by their names. */
const prototypes = new Map<unknown, object>();

/** Stores a class's name on its prototype, so that errors can recognize and name its instances. */
export function brand(type: { prototype: object }, className: string): void {
  prototypes.set(className, type.prototype);
  Object.defineProperty(type.prototype, CLASS_NAME, { value: className });
}

/**
 * Brands a class, and keeps reactive state from wrapping its instances in proxies. Vue skips an
 * object that has its own `toStringTag`. Valtio skips one that has an iterator key, whatever its
 * value. MobX, Solid and Svelte skip every class instance.
 */
export function brandAsNonReactive(type: { prototype: object }, className: string): void {
  brand(type, className);
  Object.defineProperties(type.prototype, {
    [Symbol.toStringTag]: { value: className, writable: true },
    [Symbol.iterator]: { writable: true },
  });
}

/** Whether a value is an instance of `className` from this copy of Knell, or a proxy of one. */
export const isFromThisCopy = (value: unknown, className: string): boolean =>
  prototypes.get(className)?.isPrototypeOf(value as object) === true;

/** Throws the error for a proxy. The caller has found that the object lacks its private fields. */
export function throwProxyError(className: string): never {
  throw new TypeError(
    `Knell got a proxy of its ${className}, which cannot stand in for it. ` +
      'Keep it out of reactive state, or mark it as raw there.',
  );
}

/**
 * Throws the error for a wrong argument, with advice if the argument is from another copy of Knell.
 */
export function throwWrongObjectError(expected: string, actual: unknown): never {
  const className = (actual as { [CLASS_NAME]?: string } | undefined)?.[CLASS_NAME];
  if (className === undefined || isFromThisCopy(actual, className))
    throwArgumentError(expected, actual);
  throw new TypeError(
    `Knell expected ${expected}, but got the ${className} of another copy of Knell. ` +
      'Two copies are loaded: find them with "npm ls knell", and keep one.',
  );
}
