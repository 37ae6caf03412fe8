import type { Row } from '../../core/internal/tools.js';

/**
 * Stores one value for each row, in an array. A `WeakMap` keyed by `RowPointer` made a step of the
 * arena 10% slower.
 */
export class RowValues<Value> {
  #values: (Value | undefined)[] = [];

  _get(row: Row): Value | undefined {
    return this.#values[row];
  }

  _set(row: Row, value: Value | undefined): void {
    // Fill the gap, because V8 turns an array with a wide gap into a slow dictionary.
    while (this.#values.length < row) this.#values.push(undefined);
    this.#values[row] = value;
  }

  _delete(row: Row): void {
    if (row < this.#values.length) this.#values[row] = undefined;
  }

  /** Moves the values after the store has been compacted, and drops those of ended rows. */
  _renumber(newRows: Int32Array): void {
    const old = this.#values;
    this.#values = [];
    old.forEach((value, row) => {
      if (value !== undefined && newRows[row]! > 0) this._set(newRows[row]!, value);
    });
  }
}
