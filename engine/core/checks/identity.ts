/** Telling Knell's own objects from proxies of them, and from those of another copy of Knell. */
import { refuse } from './arguments.js';

/** Shared by every copy of Knell. */
const KIND = Symbol.for('knell.kind');

/** For each of Knell's classes, the prototype that this copy has. */
const prototypes = new Map<unknown, object>();

/** Marks one of Knell's classes, so that `refuseLookalike` can name its instances. */
export function brand(type: { prototype: object }, kind: string): void {
  prototypes.set(kind, type.prototype);
  Object.defineProperty(type.prototype, KIND, { value: kind });
}

/**
 * Brands a class, and has reactive state leave its instances unwrapped. Vue does that for an object
 * with a tag of its own, and Valtio for one with an iterator key, whatever its value. MobX, Solid
 * and Svelte do it for any class.
 */
export function keepRaw(type: { prototype: object }, kind: string): void {
  brand(type, kind);
  Object.defineProperties(type.prototype, {
    [Symbol.toStringTag]: { value: kind, writable: true },
    [Symbol.iterator]: { writable: true },
  });
}

/** Whether a value has the prototype that this copy gives a kind of object, as a proxy of one has. */
export const isOwn = (value: unknown, kind: string): boolean =>
  prototypes.get(kind)?.isPrototypeOf(value as object) === true;

/** Refuses what was found to lack the private fields of its class. */
export function refuseProxy(kind: string): never {
  throw new TypeError(
    `Knell got a proxy of its ${kind}, which cannot stand in for it. ` +
      'Keep it out of reactive state, or mark it as raw there.',
  );
}

/** Refuses an argument, and says so if it is one of Knell's objects from another copy. */
export function refuseLookalike(expected: string, got: unknown): never {
  const kind = (got as { [KIND]?: string } | undefined)?.[KIND];
  if (kind === undefined || isOwn(got, kind)) refuse(expected, got);
  throw new TypeError(
    `Knell expected ${expected}, but got the ${kind} of another copy of Knell. ` +
      'Two copies are loaded: find them with "npm ls knell", and keep one.',
  );
}
