import type { AnyEventClass } from '../../core/internal/checks.js';

/**
 * An event as plain data: the name of its class, and its encoded fields. It is unchanged by
 * `JSON.stringify` followed by `JSON.parse`.
 */
export type EncodedEvent = [name: string, data: unknown];

/** A Standard Schema, such as a schema of Zod, Valibot or ArkType. It must be synchronous. */
export interface Schema {
  /** The interface that these libraries share. Knell only calls its `validate`. */
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

/** An event class with its own encoding, or with a schema that validates it when it is decoded. */
export interface CodecEntry {
  /** The event class. */
  readonly type: AnyEventClass;
  /**
   * Chooses the data to encode in place of the event's own fields.
   *
   * @param event - The event to encode.
   * @returns A plain object. If the entry also has `decode`, it can be any value that the codec
   *   supports.
   */
  encode?(this: void, event: object): unknown;
  /**
   * Creates the event. A class with `#private` fields needs this. Without it, the data is copied
   * onto a new instance whose constructor has not run.
   *
   * @param data - The decoded data, or the output of `schema`. Without a schema, it is untrusted.
   * @returns A new instance of `type`.
   */
  decode?(this: void, data: unknown): object;
  /**
   * Validates the decoded data, in which ids have already been replaced with their entities. The
   * event is created from the schema's output.
   */
  readonly schema?: Schema | undefined;
}

/**
 * Converts entities to ids and back, so that an event can refer to an entity without copying it.
 */
export interface Refs {
  /**
   * Finds the id of an entity. The codec calls this for every object in an event's fields, at any
   * depth, except for arrays and typed arrays.
   *
   * @param object - An object that may be an entity.
   * @returns The entity's id, or `undefined` if the object is not an entity.
   */
  toId(object: object): string | number | undefined;
  /**
   * Finds an entity by its id.
   *
   * @param id - An id from the encoded data. It is untrusted.
   * @returns The entity, or `undefined` or `null` if there is none.
   */
  fromId(id: string | number): object | null | undefined;
}

/**
 * A class whose instances are copied into encoded events, such as `Vector3`, `Map` or `Date`.
 *
 * @example
 * const vector: CodecValue = {
 *   type: Vector3,
 *   name: 'Vector3',
 *   encode: (value: Vector3) => value.toArray(),
 *   decode: (data: number[]) => new Vector3().fromArray(data),
 * };
 */
export interface CodecValue {
  /** The class. An instance of a subclass does not match, so list each subclass separately. */
  readonly type: abstract new (...args: never) => object;
  /** A unique name, which is stored in files and messages in place of the class. */
  readonly name: string;
  /**
   * Converts an instance to data.
   *
   * @param value - An instance of `type`.
   * @returns Any value that the codec supports. It may contain entities and other listed values.
   */
  encode(this: void, value: object): unknown;
  /**
   * Creates an instance from data.
   *
   * @param data - A copy of what `encode` returned. It is untrusted, so throw if it is invalid.
   * @returns An instance of `type`.
   */
  decode(this: void, data: unknown): object;
}

/** The options of `new Codec`. */
export interface CodecOptions {
  /**
   * The event classes that the codec supports. Each subclass must be listed separately. The names
   * must be unique, and should come from `GameEvent` or `DataEvent`, because a minifier changes any
   * other class name.
   */
  readonly events: readonly (AnyEventClass | CodecEntry)[];
  /**
   * The version of your game. A recording or a bridge with a different version is refused. Change
   * it when old recordings would play differently.
   */
  readonly version?: string | number | undefined;
  /** Encodes references to entities as ids, at any depth. */
  readonly refs?: Refs | undefined;
  /**
   * The classes whose instances are copied, at any depth. If `refs` gives an instance an id, the id
   * is encoded instead.
   */
  readonly values?: readonly CodecValue[] | undefined;
}
