import { assertArgument, assertEventClass, isObject } from '../checks/arguments.js';
import { GameEvent, withEventName } from './game-event.js';
import type { EventClass } from './types.js';

/** The constructor's arguments: one object of fields, which is optional if no field is required. */
type ConstructorArgs<Fields> = [keyof Fields] extends [never]
  ? []
  : {} extends Fields
    ? [fields?: Fields]
    : [fields: Fields];

/**
 * A class that takes its own fields as a type argument. Its instances add those fields to `E`, and
 * its constructor takes them together with the `Inherited` fields.
 */
type WithFields<E, Inherited> = abstract new <Fields extends object = {}>(
  ...fields: ConstructorArgs<Inherited & Fields>
) => E & Fields;

/** `Base` with its statics and fields, whose instances also carry `Name`. */
type Extending<Name extends string, Base> = Base extends abstract new (
  ...args: infer Args
) => infer E
  ? Omit<Base, 'prototype'> &
      WithFields<E & GameEvent<Name>, Args extends [] ? unknown : NonNullable<Args[0]>>
  : never;

/**
 * This is `unknown` if the constructor of `Base` takes no arguments, or takes the fields of `Base`.
 * Otherwise it is a type whose field name explains the compiler's error.
 */
type Extendable<Base> = Base extends abstract new (...args: infer Args) => infer E
  ? Args extends []
    ? unknown
    : [E, Args] extends [Args[0] & object, [fields?: unknown]]
      ? unknown
      : { theBaseMustBeADataEventOrTakeNoArguments: never }
  : never;

/** Marks each class whose constructor takes fields. Every copy of Knell uses the same key. */
const TAKES_FIELDS = Symbol.for('knell.fields');

function copyFields(event: object, type: unknown, fields: unknown): void {
  if (fields === undefined) return;
  assertArgument(isObject(fields), 'the fields of the event in one object', fields);
  Object.assign(event, fields);
  assertArgument(event.constructor === type, 'no field named "constructor" or "__proto__"', fields);
}

/**
 * Returns a class for your event class to extend. Its constructor takes the event's fields as one
 * object, and copies them. Do not give such a field an initializer in the class body, since that
 * would overwrite the value that was passed.
 *
 * @param name - The name that errors and tools show.
 * @returns The class to extend. Give it the fields as a type argument.
 * @throws `TypeError` if the name is not a string, or is empty. The constructor throws one if its
 * argument is not an object, or has a field named `constructor` or `__proto__`.
 * @example
 * class Damaged extends DataEvent('Damaged')<{ target: Knight; amount: number }> {}
 * bus.emit(new Damaged({ target: knight, amount: 5 }));
 */
export function DataEvent<Name extends string>(name: Name): WithFields<GameEvent<Name>, unknown>;
/**
 * Returns a subclass of `Base` for your event class to extend. Its constructor takes the fields of
 * `Base` and the added fields, in one object.
 *
 * @param name - The name that errors and tools show.
 * @param Base - Another data event, or a class whose constructor takes no arguments.
 * @returns The class to extend. Give it the added fields as a type argument.
 * @throws `TypeError` if the name is invalid, or if `Base` is neither of those kinds of class.
 * @example
 * class Crit extends DataEvent('Crit', Damaged)<{ factor: number }> {}
 * class Hit extends DataEvent('Hit', CancelableEvent)<{ target: Knight }> {}
 */
export function DataEvent<Name extends string, Base extends EventClass>(
  name: Name,
  Base: Base & Extendable<Base>,
): Extending<Name, Base>;
export function DataEvent(name: string, ...bases: EventClass[]): unknown {
  const Base = (bases.length > 0 ? assertEventClass(bases[0]) : class {}) as new () => object;
  if (TAKES_FIELDS in Base) return GameEvent(name, Base);
  assertArgument(Base.length === 0, 'a base that is a data event or takes no arguments', Base);
  return withEventName(
    name,
    class extends Base {
      static readonly [TAKES_FIELDS] = true;

      constructor(fields?: object) {
        super();
        copyFields(this, new.target, fields);
      }
    },
  );
}
