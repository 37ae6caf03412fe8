import { assertArgument, assertEventClass } from '../checks/arguments.js';
import type { AnyEventClass, EventClass } from './types.js';

// The key is a well-known symbol because a user's declaration files must be able to name it.
/** The part of an event's type that makes it differ from other events with the same fields. */
export interface GameEvent<Name extends string> {
  /** This field exists only for the compiler. */
  readonly [Symbol.unscopables]: Record<Name, true>;
}

/** `Base` with its statics and constructor arguments, whose instances also carry `Name`. */
type Named<Name extends string, Base> = Base extends abstract new (...args: infer Args) => infer E
  ? Omit<Base, 'prototype'> & (abstract new (...args: Args) => E & GameEvent<Name>)
  : never;

/** The key under which a class stores its event name. Every copy of Knell uses the same key. */
const NAME = Symbol.for('knell.name');

/** @internal Gives a class the name that `eventName` finds. */
export function withEventName<Type extends object>(name: string, type: Type): Type {
  assertArgument(typeof name === 'string' && name, 'a name for the event', name);
  return Object.defineProperty(type, NAME, { value: name });
}

const givenName = (type: object): string | undefined =>
  Object.getOwnPropertyDescriptor(type, NAME)?.value;

/**
 * Returns a class for your event class to extend. The returned class makes the event's type differ
 * from other events with the same fields, and gives the event a name that survives minification.
 *
 * @param name - The name that errors and tools show.
 * @returns The class to extend.
 * @throws `TypeError` if the name is not a string, or is empty.
 * @example
 * class Paused extends GameEvent('Paused') {}
 */
export function GameEvent<Name extends string>(name: Name): abstract new () => GameEvent<Name>;
/**
 * Returns a named subclass of `Base` for your event class to extend. Subscriptions to `Base`
 * receive its events too.
 *
 * @param name - The name that errors and tools show.
 * @param Base - Another event class, or `CancelableEvent`. The subclass takes the same constructor
 * arguments.
 * @returns The class to extend.
 * @throws `TypeError` if the name is wrong, or if `Base` is not a class, as in an import cycle.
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

/**
 * Returns the name of an event class.
 *
 * @param type - The class.
 * @returns The name that `GameEvent` or `DataEvent` gave it, or else the class's own name.
 * @throws `TypeError` if `type` is not a class.
 */
export function eventName(type: AnyEventClass): string {
  const checked = assertEventClass(type);
  return givenName(checked) ?? givenName(Object.getPrototypeOf(checked)) ?? checked.name;
}
