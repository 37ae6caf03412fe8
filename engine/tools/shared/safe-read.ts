/** Reads a game's objects without calling their getters and without throwing. */
import { isObject } from '../../core/internal/checks.js';

/** Used as the prototype of a proxy that throws when it is asked for its prototype. */
const UNREADABLE_PROTOTYPE = { constructor: Proxy };

/** Returns the value of an own property, or `undefined` if the property has a getter. */
export function readOwnValue(object: object, key: string): unknown {
  try {
    return Object.getOwnPropertyDescriptor(object, key)?.value;
  } catch {
    // The object is a revoked proxy, or a window of another origin.
    return undefined;
  }
}

export function prototypeOf(object: object): object {
  try {
    return Object.getPrototypeOf(object) ?? Object.prototype;
  } catch {
    return UNREADABLE_PROTOTYPE;
  }
}

/** Like `Object.keys`, but returns no keys for a primitive or for a proxy that throws. */
export function keysOf(value: unknown): string[] {
  try {
    return isObject(value) ? Object.keys(value) : [];
  } catch {
    return [];
  }
}
