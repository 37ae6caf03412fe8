import { demand, demandClass } from '../errors/arguments.js';
import type { EventClass } from './types.js';

declare const givenNames: unique symbol;

/** The nominal part of an event's type. It exists for the compiler only. */
export interface GameEvent<Name extends string> {
  readonly [givenNames]: Record<Name, true>;
}

/** `Base` with its statics and constructor arguments, whose instances also carry `Name`. */
type Named<Name extends string, Base> = Base extends abstract new (...args: infer Args) => infer E
  ? Omit<Base, 'prototype'> & (abstract new (...args: Args) => E & GameEvent<Name>)
  : never;

const names = new WeakMap<object, string>();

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
  demand(typeof name === 'string' && name, 'a name for the event', name);
  // A base that is passed but undefined, as in an import cycle, is an error rather than "no base".
  const named = bases.length
    ? class extends (demandClass(bases[0]) as new () => object) {}
    : class {};
  names.set(named, name);
  return named;
}

/** The name that `GameEvent` gave the class, or else the class's own name. */
export function eventName(type: EventClass): string {
  return names.get(demandClass(type)) ?? names.get(Object.getPrototypeOf(type)) ?? type.name;
}
