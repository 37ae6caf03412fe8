import { eventName } from '../../index.js';
import type { EventSerializer } from './event-serializer.js';
import type { EncodedEvent } from './types.js';
import type { EntityIds } from './traversal.js';
import { quote } from './error-messages.js';

/**
 * Finds the serializer of an event class, by the class when encoding or by its name when decoding.
 */
export class EventRegistry {
  readonly _byType = new Map<unknown, EventSerializer>();
  readonly _byName = new Map<unknown, EventSerializer>();

  constructor(serializers: Iterable<EventSerializer>) {
    for (const serializer of serializers) {
      if (this._byName.has(serializer._name)) {
        throw new TypeError(`Knell's codec lists two classes named ${quote(serializer._name)}.`);
      }
      this._byType.set(serializer._type, serializer);
      this._byName.set(serializer._name, serializer);
    }
  }

  /** Encodes an event. Throws unless its exact class is registered: a base class is not enough. */
  _encode(event: object, ids?: EntityIds): EncodedEvent {
    const serializer = this._byType.get(event.constructor);
    if (serializer) return [serializer._name, serializer._encode(event, ids)];
    const name = eventName(event.constructor);
    throw new TypeError(`Knell cannot encode ${name}: the codec does not list that very class.`);
  }

  /** Returns the serializer for a name from untrusted data, or throws if there is none. */
  _requireByName(name: unknown): EventSerializer {
    const serializer = this._byName.get(name);
    if (serializer) return serializer;
    throw new TypeError(`Knell cannot decode ${quote(name)}: the codec lists no such class.`);
  }
}

/** Whether `type` is one of `bases` or a subclass of one of them. */
export const extendsAny = (type: Function, bases: readonly Function[]): boolean =>
  bases.some((base) => type === base || type.prototype instanceof base);
