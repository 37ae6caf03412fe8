import { NONE } from './layout.js';
import { TargetEntry } from './target-entry.js';
import { TargetMap } from './target-map.js';
import type { AnyHandler, Row, StoredBag } from './types.js';

let indexes = 0;

/** Maps each target to its `TargetEntry`, and so to the rows that target it. */
export class TargetIndex {
  readonly #id = ++indexes;
  /**
   * The entries for ids, and for objects with no embedded entry. Mapping straight to the row would
   * save an object for each target. But no handler could then be cached, which makes a frame whose
   * targets are sprites take a third longer in Chromium.
   */
  readonly #map = new TargetMap<TargetEntry>();

  _find(target: unknown): TargetEntry | undefined {
    return TargetEntry._isUsedBy(target, this.#id) ? target : this.#map._get(target);
  }

  /** The target's first row, or `NONE`. */
  _get(target: unknown): Row {
    const entry = this._find(target);
    return entry === undefined ? NONE : TargetEntry._row(entry);
  }

  /**
   * Sets the target's first row, and clears its cached handler. Setting `NONE` removes the target.
   */
  _set(target: unknown, row: Row): void {
    const entry = this._find(target) ?? this.#createEntry(target);
    TargetEntry._write(entry, row, 0);
    if (row === NONE && entry !== target) this.#map._delete(target);
  }

  /**
   * Caches a row's handler, or clears the cache if `handler` is omitted. Does nothing unless `row`
   * is the target's first row.
   */
  _cacheSelfHandler(
    target: unknown,
    row: Row,
    bucket: number,
    handler?: AnyHandler,
    bag?: StoredBag,
  ): void {
    const entry = this._find(target);
    if (entry !== undefined && TargetEntry._row(entry) === row)
      TargetEntry._write(entry, row, bucket, handler, bag);
  }

  #createEntry(target: unknown): TargetEntry {
    if (TargetEntry._claim(target, this.#id)) return target;
    const entry = new TargetEntry({});
    this.#map._add(target, entry);
    return entry;
  }
}
