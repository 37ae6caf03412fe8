import type { EventClass } from '../events/types.js';

export const isFunction = (value: unknown): value is Function => typeof value === 'function';

/** Whether events can be of this class: not so for `Object`, of any realm, or an arrow function. */
export const isClass = (type: unknown): boolean =>
  isFunction(type) && type.prototype && Object.getPrototypeOf(type.prototype);

export const isInstance = (value: unknown): value is object =>
  typeof value === 'object' && isClass(value?.constructor);

function describe(value: unknown): string {
  if (isFunction(value)) return `the function ${value.name || '(anonymous)'}`;
  if (typeof value === 'string') return `"${value}"`;
  if (isInstance(value)) return `an instance of ${value.constructor.name}`;
  return Object(value) === value ? 'a plain object' : String(value);
}

/** Throws a `TypeError` that says what was expected and what came, unless `holds` is truthy. */
export function demand(holds: unknown, expected: string, got: unknown): asserts holds {
  if (!holds) throw new TypeError(`Knell expected ${expected}, but got ${describe(got)}.`);
}

export function demandClass(type: unknown): EventClass {
  demand(isClass(type), 'an event class', type);
  return type as EventClass;
}

export function demandHandler(handler: unknown): void {
  demand(isFunction(handler), 'a handler function', handler);
}
