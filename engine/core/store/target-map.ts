const RECENT_CAPACITY = 16;

/**
 * A map whose keys are targets. In a large `Map`, deleting and setting one key repeatedly gets
 * slower each time, because V8 leaves each deleted entry in that key's hash chain until the table
 * is full. So the newest entries are kept in a small ring buffer, and move to the `Map` only when
 * newer ones push them out.
 */
export class TargetMap<Value extends object | number> {
  _size = 0;
  readonly #map = new Map<unknown, Value>();
  readonly #targets: unknown[] = [];
  readonly #values: (Value | undefined)[] = [];
  #next = 0;

  _get(target: unknown): Value | undefined {
    if (this._size === 0) return undefined;
    const value = this.#map.get(target);
    if (value !== undefined) return value;
    const place = this.#targets.indexOf(target);
    return place < 0 ? undefined : this.#values[place];
  }

  /** Adds an entry. The target must not be in the map already. */
  _add(target: unknown, value: Value): void {
    this._size++;
    // `indexOf` cannot find `NaN`, and would mistake an empty place in the ring buffer for
    // `undefined`.
    if (target === undefined || Number.isNaN(target)) return void this.#map.set(target, value);
    const place = this.#next;
    const oldest = this.#values[place];
    if (oldest !== undefined) this.#map.set(this.#targets[place], oldest);
    this.#targets[place] = target;
    this.#values[place] = value;
    this.#next = (place + 1) % RECENT_CAPACITY;
  }

  /**
   * Deletes an entry. A missing target is ignored, since a stack overflow may have interrupted its
   * `_add`. The key `undefined` must be present.
   */
  _delete(target: unknown): void {
    if (!this.#map.delete(target)) {
      const place = this.#targets.indexOf(target);
      if (place < 0) return;
      this.#targets[place] = this.#values[place] = undefined;
    }
    this._size--;
  }

  _values(): Value[] {
    return [...this.#map.values(), ...this.#values].filter((value) => value !== undefined);
  }
}
