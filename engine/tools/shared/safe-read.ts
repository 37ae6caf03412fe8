import { isObject } from '../../core/internal/checks.js';

/** In place of the prototype of a proxy that refuses to give its own. */
const UNREADABLE_PROTOTYPE = { constructor: Proxy };

/** The value of an own field, unless it has a getter. */
export function readOwnValue(object: object, key: string): unknown {
  try {
    return Object.getOwnPropertyDescriptor(object, key)?.value;
  } catch {
    // A revoked proxy, or a window of another origin.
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

export function keysOf(value: unknown): string[] {
  try {
    return isObject(value) ? Object.keys(value) : [];
  } catch {
    return [];
  }
}
