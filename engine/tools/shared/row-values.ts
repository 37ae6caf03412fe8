import type { BusView, EndCause, Row, RowPointer } from '../../core/internal/tools.js';

/**
 * Stores one value for each row, in an array. A `WeakMap` keyed by `RowPointer` made a step of the
 * arena 10% slower.
 */
export class RowValues<Value> {
  readonly #view: BusView;
  #values: (Value | undefined)[] = [];
  /** The values of the parked rows. The map is weak, because a parked row may be collected. */
  readonly #parked = new WeakMap<RowPointer, Value | undefined>();

  constructor(view: BusView) {
    this.#view = view;
  }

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

  /** Call this from the `ending` hook. The value of a row that is only being parked is kept. */
  _end(row: Row, cause: EndCause): void {
    if (cause === 'parked') this.#parked.set(this.#view._ensurePointer(row), this.#values[row]);
    this._delete(row);
  }

  /** Call this from the `made` hook. If the row was parked, it gets its value back: it is not new. */
  _restore(row: Row): boolean {
    const pointer = this.#view._pointerAt(row);
    if (!pointer || !this.#parked.has(pointer)) return false;
    this._set(row, this.#parked.get(pointer));
    return this.#parked.delete(pointer);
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
