import { assertArgument, assertEventClass } from '../checks/arguments.js';
import type { AnyEventClass, EventClass } from './types.js';

// The key is a well-known symbol because a user's declaration files must be able to name it.
/** The nominal part of an event's type. It exists for the compiler only. */
export interface GameEvent<Name extends string> {
  readonly [Symbol.unscopables]: Record<Name, true>;
}

/** `Base` with its statics and constructor arguments, whose instances also carry `Name`. */
type Named<Name extends string, Base> = Base extends abstract new (...args: infer Args) => infer E
  ? Omit<Base, 'prototype'> & (abstract new (...args: Args) => E & GameEvent<Name>)
  : never;

/** Shared by every copy of Knell. */
const NAME = Symbol.for('knell.name');

/** @internal Gives a class the name that `eventName` finds. */
export function withEventName<Type extends object>(name: string, type: Type): Type {
  assertArgument(typeof name === 'string' && name, 'a name for the event', name);
  return Object.defineProperty(type, NAME, { value: name });
}

const givenName = (type: object): string | undefined =>
  Object.getOwnPropertyDescriptor(type, NAME)?.value;

/**
 * Returns a class to extend. It makes the event's type distinct from others of the same shape, and
 * gives it a name that survives minification.
 *
 * @example
 * class Paused extends GameEvent('Paused') {}
 */
export function GameEvent<Name extends string>(name: Name): abstract new () => GameEvent<Name>;
/**
 * Returns a named subclass of `Base` to extend. Subscriptions to `Base` hear its events too.
 *
 * @example
 * class Hit extends GameEvent('Hit', CancelableEvent) {}
 */
export function GameEvent<Name extends string, Base extends EventClass>(
  name: Name,
  Base: Base,
): Named<Name, Base>;
export function GameEvent(name: string, ...bases: EventClass[]): EventClass {
  // A base that is passed but undefined, as in an import cycle, is an error rather than "no base".
  if (bases.length === 0) return withEventName(name, class {});
  return withEventName(name, class extends (assertEventClass(bases[0]) as new () => object) {});
}

/** The name that `GameEvent` or `DataEvent` gave the class, or else the class's own name. */
export function eventName(type: AnyEventClass): string {
  const checked = assertEventClass(type);
  return givenName(checked) ?? givenName(Object.getPrototypeOf(checked)) ?? checked.name;
}
