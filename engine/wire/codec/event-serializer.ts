import { isFunction } from '../../core/internal/checks.js';
import { isCancelable } from '../../core/internal/tools.js';
import { eventName } from '../../index.js';
import { encodeValue, encodeFields } from './encode-value.js';
import type { CodecEntry, Schema } from './types.js';
import { decodeValue } from './decode-value.js';
import {
  type CodecContext,
  type EntityIds,
  isPlainObject,
  formatPath,
  Traversal,
} from './traversal.js';
import { quote } from './error-messages.js';

/** The result of a Standard Schema's `validate`. It has `issues` only if validation failed. */
interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly { message: string; path?: readonly unknown[] }[];
}

/**
 * Returns the names of the methods and accessors that instances inherit, including `__proto__`.
 * Untrusted data must not overwrite them.
 */
function inheritedMemberNames(type: Function): Set<string> {
  const names = new Set<string>();
  for (let prototype = type.prototype; prototype; prototype = Object.getPrototypeOf(prototype)) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (!member.writable || isFunction(member.value)) names.add(name);
    }
  }
  return names;
}

/**
 * Returns the only constructor that runs when an event is decoded. For a cancelable class, this is
 * `CancelableEvent`, which sets up the canceled state. We search the class's ancestors for it,
 * because the class may come from another copy of Knell. For any other class, it is `Object`.
 */
function baseConstructorOf(type: Function): Function {
  if (!isCancelable(type)) return Object;
  const base = Object.getPrototypeOf(type) as Function;
  return isCancelable(base) ? baseConstructorOf(base) : type;
}

/** Encodes and decodes the events of one class. */
export class EventSerializer {
  readonly _type: Function;
  readonly _name: string;
  readonly #entry: CodecEntry;
  readonly #context: CodecContext;
  readonly #baseConstructor: Function;
  readonly #isReservedKey: (key: string) => boolean;

  constructor(entry: CodecEntry, context: CodecContext) {
    this._name = eventName(entry.type);
    this._type = entry.type as Function;
    this.#entry = entry;
    this.#context = context;
    this.#baseConstructor = baseConstructorOf(this._type);
    const members = inheritedMemberNames(this._type);
    this.#isReservedKey = (key) => members.has(key);
  }

  /** Returns the event's data as JSON values, without the name of its class. */
  _encode(event: object, ids?: EntityIds): unknown {
    const traversal = new Traversal('encode', this._name, this.#context, ids);
    const { encode, decode } = this.#entry;
    if (!encode) return encodeFields(traversal, event, this.#isReservedKey);
    const data = traversal._callUserCode('its "encode"', () => encode(event));
    return decode
      ? encodeValue(traversal, data)
      : encodeFields(traversal, this.#checkFields(traversal, data), this.#isReservedKey);
  }

  /** Decodes the data, validates it against the schema if there is one, and creates the event. */
  _decode(encoded: unknown): object {
    const traversal: Traversal = new Traversal('decode', this._name, this.#context);
    const { decode, schema } = this.#entry;
    const decoded = decodeValue(traversal, encoded);
    const data = schema ? this.#validate(traversal, schema, decoded) : decoded;
    if (!decode) {
      return Object.assign(
        Reflect.construct(this.#baseConstructor, [], this._type),
        this.#checkFields(traversal, data),
      );
    }
    const event: unknown = traversal._callUserCode('its "decode"', () => decode(data));
    if (event instanceof this._type) return event;
    return traversal._fail(`its "decode" gave ${quote(event)}, and not an instance of the class`);
  }

  /**
   * Throws if the data could never be decoded. This lets a recording be checked before the game is
   * set up: it runs no user code, and it assumes that every entity exists.
   */
  _precheck(encoded: unknown): void {
    const traversal = new Traversal('decode', this._name, { ...this.#context, _isPrecheck: true });
    const data = decodeValue(traversal, encoded);
    if (!this.#entry.decode && !this.#entry.schema) this.#checkFields(traversal, data);
  }

  /** Returns `data` if it is safe to copy onto an event, and throws otherwise. */
  #checkFields(traversal: Traversal, data: unknown): object {
    if (!isPlainObject(data)) {
      traversal._fail(`its fields are ${quote(data)}, and not a plain object`);
    }
    for (const key in data) if (this.#isReservedKey(key)) traversal._failReservedKey(key);
    return data;
  }

  /** Returns the schema's output, or throws an error that lists its first three issues. */
  #validate(traversal: Traversal, schema: Schema, data: unknown): unknown {
    const result = traversal._callUserCode('its schema', () =>
      schema['~standard'].validate(data),
    ) as SchemaResult;
    if ('then' in result) {
      // Nobody awaits this promise, so keep it from causing an unhandled rejection.
      Promise.resolve(result).catch(() => {});
      traversal._fail('its schema is asynchronous, or threw');
    }
    if (!result.issues) return result.value;
    const issues = result.issues.slice(0, 3).map(({ message, path = [] }) => {
      const keys = path.map((step) => (step as { key?: unknown }).key ?? step);
      return `${formatPath(this._name, keys)} (${message.slice(0, 200)})`;
    });
    return traversal._fail(`its schema refused ${issues.join(', ')}`);
  }
}
