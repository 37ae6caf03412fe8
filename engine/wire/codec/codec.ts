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

const RULES: OptionRules = {
  events: ['an array of event classes', Array.isArray],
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

function toCodecEntry(listed: unknown): CodecEntry {
  const entry = (
    isObject(listed) ? { ...listed } : { type: assertEventClass(listed) }
  ) as CodecEntry;
  checkOptions(entry, ENTRY_RULES);
  assertArgument(eventName(entry.type), 'an event class with a name', entry.type);
  return entry;
}

/**
 * Turns events into plain data and back, for recordings, bridges and saved games.
 *
 * @example
 * const codec = new Codec({ events: [Steer, Cast], version: 3 });
 * const text = JSON.stringify(codec.encode(new Cast({ spell: 'freeze' })));
 * bus.emit(codec.decode(JSON.parse(text)));
 */
export class Codec {
  /** The game's own version, if it was given one. */
  readonly version: string | number | undefined;
  /** @internal */ readonly _registry: EventRegistry;

  static {
    brandAsNonReactive(this, 'Codec');
  }

  constructor(options: CodecOptions) {
    checkOptions(options, RULES);
    assertArgument(options?.events, 'events to be an array of event classes', options?.events);
    this.version = options.version;
    this._registry = new EventRegistry(
      Array.from(options.events, (each) => new EventSerializer(toCodecEntry(each), options.refs)),
    );
  }

  /** Copies an event into plain data. What cannot travel gets a `TypeError` that names the field. */
  encode(event: object): EncodedEvent {
    assertArgument(
      isObject(event) && event.constructor && !isPlainObject(event),
      'an event',
      event,
    );
    return this._registry._encode(event);
  }

  /** Makes an event from untrusted data, or throws a `TypeError` that says what is wrong with it. */
  decode(encoded: unknown): object {
    if (!Array.isArray(encoded) || encoded.length !== 2) {
      throw new TypeError('Knell cannot decode this: an encoded event is a name and its data.');
    }
    return this._registry._requireByName(encoded[0])._decode(encoded[1]);
  }
}

/** @internal */
export function registryOf(codec: unknown): EventRegistry {
  return codec instanceof Codec ? codec._registry : throwWrongObjectError('a Codec', codec);
}
