import {
  assertArgument,
  assertEventClass,
  brandAsNonReactive,
  checkOptions,
  isFunction,
  isObject,
  OPTION,
  type OptionRules,
  throwWrongObjectError,
} from '../../core/internal/checks.js';
import { eventName } from '../../index.js';
import { EventRegistry } from './event-registry.js';
import { EventSerializer } from './event-serializer.js';
import type { CodecEntry, CodecOptions, EncodedEvent, Refs, Schema } from './types.js';
import { isId, isPlainObject } from './traversal.js';
import { ValueRegistry } from './value-registry.js';

const RULES: OptionRules = {
  events: ['an array of event classes', Array.isArray],
  values: ['an array of { type, name, encode, decode }', Array.isArray],
  version: ['a string or a finite number', isId],
  refs: [
    'an object with toId and fromId',
    (refs?: Refs) => isFunction(refs?.toId) && isFunction(refs.fromId),
  ],
};

const ENTRY_RULES: OptionRules = {
  type: ['an event class', isFunction],
  encode: OPTION._function,
  decode: OPTION._function,
  schema: ['a Standard Schema', (schema?: Schema) => isFunction(schema?.['~standard']?.validate)],
};

/**
 * Checks one item of the `events` option, which is a class or an entry, and returns it as an entry.
 */
function toCodecEntry(listed: unknown): CodecEntry {
  const entry = (
    isObject(listed) ? { ...listed } : { type: assertEventClass(listed) }
  ) as CodecEntry;
  checkOptions(entry, ENTRY_RULES);
  assertArgument(eventName(entry.type), 'an event class with a name', entry.type);
  return entry;
}

/**
 * Converts events to plain data and back, for recordings, bridges and saved games. It only creates
 * instances of the classes that it lists, so it can decode untrusted data.
 *
 * @example
 * const codec = new Codec({ events: [Steer, Cast], version: 3 });
 * const text = JSON.stringify(codec.encode(new Cast({ spell: 'freeze' })));
 * bus.emit(codec.decode(JSON.parse(text)));
 */
export class Codec {
  /** The `version` option, or `undefined` if it was not given. */
  readonly version: string | number | undefined;
  /** @internal */ readonly _registry: EventRegistry;
  /** @internal */ readonly _values: ValueRegistry;

  static {
    brandAsNonReactive(this, 'Codec');
  }

  /**
   * Creates a codec for a fixed list of classes.
   *
   * @param options - The classes to support, and how to encode their fields.
   * @throws A `TypeError` if an option is unknown or invalid, or if two classes have the same name.
   */
  constructor(options: CodecOptions) {
    checkOptions(options, RULES);
    assertArgument(options?.events, 'events to be an array of event classes', options?.events);
    this.version = options.version;
    this._values = new ValueRegistry(options.values ?? []);
    const context = { _refs: options.refs, _values: this._values };
    this._registry = new EventRegistry(
      Array.from(options.events, (listed) => new EventSerializer(toCodecEntry(listed), context)),
    );
  }

  /**
   * Copies the own enumerable fields of an event into plain data.
   *
   * @param event - An instance of a class that is listed in `events`.
   * @returns The name of the class and the encoded fields, ready for `JSON.stringify`.
   * @throws A `TypeError` if the class is not listed or a field cannot be encoded. The message has
   *   the path of the field. If one of your functions threw, its error is the `cause`.
   */
  encode(event: object): EncodedEvent {
    assertArgument(
      isObject(event) && event.constructor && !isPlainObject(event),
      'an event',
      event,
    );
    return this._registry._encode(event);
  }

  /**
   * Creates an event from encoded data. The constructor of its class does not run, unless the class
   * has its own `decode` function that calls it.
   *
   * @param encoded - A result of `encode`. It may come from an untrusted source.
   * @returns A new instance of a listed class. It is not canceled.
   * @throws A `TypeError` if the data is malformed, names an unknown class or a missing entity, or
   *   fails its schema. The message has the path of the field. If one of your functions threw, its
   *   error is the `cause`.
   */
  decode(encoded: unknown): object {
    if (!Array.isArray(encoded) || encoded.length !== 2) {
      throw new TypeError('Knell cannot decode this: an encoded event is a name and its data.');
    }
    return this._registry._requireByName(encoded[0])._decode(encoded[1]);
  }
}

/** @internal Returns the registry of a codec. Throws if the argument is not a codec. */
export function registryOf(codec: unknown): EventRegistry {
  return codec instanceof Codec ? codec._registry : throwWrongObjectError('a Codec', codec);
}
