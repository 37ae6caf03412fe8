import { keysOf, readOwnValue } from '../shared/safe-read.js';
import type { ObjectRecord } from './objects.js';

/** Lists the values of the own fields of an object and its parts. It calls no getter of the game's. */
function valuesOf(record: ObjectRecord): unknown[] {
  const object = record._ref.deref();
  const values = [];
  for (const part of object ? [object, ...record._engine._partsOf(object)] : []) {
    for (const key of keysOf(part)) {
      const value = readOwnValue(part, key);
      // A snapshot may be kept for a moment, so it must not refer to other objects.
      values.push(typeof value === 'object' || typeof value === 'function' ? !value : value);
    }
  }
  return values;
}

/** The state of one object at one moment. */
export class Snapshot {
  readonly _record: ObjectRecord;
  readonly #values: unknown[];

  constructor(record: ObjectRecord) {
    this._record = record;
    this.#values = valuesOf(record);
  }

  _hasChanged(): boolean {
    const values = valuesOf(this._record);
    return values.some((value, index) => !Object.is(value, this.#values[index]));
  }
}
