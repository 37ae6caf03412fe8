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
  readonly #recentTargets: unknown[] = [];
  readonly #recentValues: (Value | undefined)[] = [];
  #next = 0;

  _get(target: unknown): Value | undefined {
    if (this._size === 0) return undefined;
    const value = this.#map.get(target);
    if (value !== undefined) return value;
    const index = this.#recentTargets.indexOf(target);
    return index < 0 ? undefined : this.#recentValues[index];
  }

  /** Adds an entry. The target must not be in the map already. */
  _add(target: unknown, value: Value): void {
    this._size++;
    // `indexOf` cannot find `NaN`, and a search for `undefined` would find an empty place in the
    // ring buffer.
    if (target === undefined || Number.isNaN(target)) return void this.#map.set(target, value);
    const index = this.#next;
    const oldest = this.#recentValues[index];
    if (oldest !== undefined) this.#map.set(this.#recentTargets[index], oldest);
    this.#recentTargets[index] = target;
    this.#recentValues[index] = value;
    this.#next = (index + 1) % RECENT_CAPACITY;
  }

  /**
   * Deletes an entry. A missing target is ignored, since a stack overflow may have interrupted its
   * `_add`. But `undefined` may be passed only if that key is in the map.
   */
  _delete(target: unknown): void {
    if (!this.#map.delete(target)) {
      const index = this.#recentTargets.indexOf(target);
      if (index < 0) return;
      this.#recentTargets[index] = this.#recentValues[index] = undefined;
    }
    this._size--;
  }

  _values(): Value[] {
    return [...this.#map.values(), ...this.#recentValues].filter((value) => value !== undefined);
  }
}
