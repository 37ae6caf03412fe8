import type { AnyEventClass } from '../../core/internal/checks.js';

/** An event as plain data, which JSON leaves as it is: the name of its class, and its fields. */
export type EncodedEvent = [name: string, data: unknown];

/** What Knell uses of a Standard Schema, such as one of Zod, Valibot or ArkType. */
export interface Schema {
  /** The interface that those libraries share. */
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

/** A class that travels in a way of its own, or is checked as it comes in. */
export interface CodecEntry {
  /** The class. */
  readonly type: AnyEventClass;
  /** Gives what travels in place of the event's own fields. */
  encode?(this: void, event: object): unknown;
  /** Makes a new event from what travelled. Without it, that becomes the event's fields. */
  decode?(this: void, data: unknown): object;
  /** Checks what travelled, before an event is made from the schema's output. */
  readonly schema?: Schema | undefined;
}

/** How references to entities travel: as ids. */
export interface Refs {
  /** The id of an entity, and `undefined` for any other object. */
  toId(object: object): string | number | undefined;
  /** The entity with this id, or `undefined` if there is none. The id is untrusted. */
  fromId(id: string | number): object | null | undefined;
}

/** The options of `new Codec`. */
export interface CodecOptions {
  /** The classes that can travel. Their names must differ. A subclass needs an entry of its own. */
  readonly events: readonly (AnyEventClass | CodecEntry)[];
  /** The game's own version. A recording or a bridge with another is refused. */
  readonly version?: string | number | undefined;
  /** Carries references to entities, at any depth. */
  readonly refs?: Refs | undefined;
}
