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
import { Catalog } from './catalog.js';
import { Kind } from './kind.js';
import type { CodecEntry, CodecOptions, EncodedEvent, Refs, Schema } from './types.js';
import { isId, isPlain } from './walk.js';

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

function entryFor(listed: unknown): CodecEntry {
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
  /** @internal */ readonly _catalog: Catalog;

  static {
    brandAsNonReactive(this, 'Codec');
  }

  constructor(options: CodecOptions) {
    checkOptions(options, RULES);
    assertArgument(options?.events, 'events to be an array of event classes', options?.events);
    this.version = options.version;
    this._catalog = new Catalog(
      Array.from(options.events, (each) => new Kind(entryFor(each), options.refs)),
    );
  }

  /** Copies an event into plain data. What cannot travel gets a `TypeError` that names the field. */
  encode(event: object): EncodedEvent {
    assertArgument(isObject(event) && event.constructor && !isPlain(event), 'an event', event);
    return this._catalog._encode(event);
  }

  /** Makes an event from untrusted data, or throws a `TypeError` that says what is wrong with it. */
  decode(encoded: unknown): object {
    if (!Array.isArray(encoded) || encoded.length !== 2) {
      throw new TypeError('Knell cannot decode this: an encoded event is a name and its data.');
    }
    return this._catalog._named(encoded[0])._decode(encoded[1]);
  }
}

/** @internal */
export function catalogOf(codec: unknown): Catalog {
  return codec instanceof Codec ? codec._catalog : throwWrongObjectError('a Codec', codec);
}
