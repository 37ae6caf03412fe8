import { eventName } from '../../index.js';
import type { Kind } from './kind.js';
import type { EncodedEvent } from './types.js';
import type { Ids } from './walk.js';
import { quote } from './words.js';

/** The classes that can travel, by class and by name. */
export class Catalog {
  readonly _byType = new Map<unknown, Kind>();
  readonly _byName = new Map<unknown, Kind>();

  constructor(kinds: Iterable<Kind>) {
    for (const kind of kinds) {
      if (this._byName.has(kind._name)) {
        throw new TypeError(`Knell's codec lists two classes named ${quote(kind._name)}.`);
      }
      this._byType.set(kind._type, kind);
      this._byName.set(kind._name, kind);
    }
  }

  _encode(event: object, ids?: Ids): EncodedEvent {
    const kind = this._byType.get(event.constructor);
    if (kind) return [kind._name, kind._encode(event, ids)];
    const name = eventName(event.constructor);
    throw new TypeError(`Knell cannot encode ${name}: the codec does not list that very class.`);
  }

  _named(name: unknown): Kind {
    const kind = this._byName.get(name);
    if (kind) return kind;
    throw new TypeError(`Knell cannot decode ${quote(name)}: the codec lists no such class.`);
  }
}

/** Whether a class is one of these, or a subclass of one. */
export const descendsFrom = (type: Function, bases: readonly Function[]): boolean =>
  bases.some((base) => type === base || type.prototype instanceof base);
