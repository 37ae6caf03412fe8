import { NONE } from './layout.js';
import { TargetEntry } from './target-entry.js';
import { TargetMap } from './target-map.js';
import type { AnyHandler, Row, StoredBag } from './types.js';

let indexes = 0;

/** The mark of each target that has rows aimed at it. */
export class TargetIndex {
  readonly #id = ++indexes;
  /**
   * Loose marks, for ids and for objects that carry none. Mapping to the row would spare an object
   * for each, but with no shortcut a frame of sprites takes a third longer in Chromium.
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

  /** Setting `NONE` forgets the target. Either way, it loses its shortcut. */
  _set(target: unknown, row: Row): void {
    const entry = this._find(target) ?? this.#open(target);
    TargetEntry._write(entry, row, 0);
    if (row === NONE && entry !== target) this.#map._delete(target);
  }

  /** Gives a row a shortcut, or with no handler takes that away, if it is its target's first. */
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

  #open(target: unknown): TargetEntry {
    if (TargetEntry._claim(target, this.#id)) return target;
    const entry = new TargetEntry({});
    this.#map._add(target, entry);
    return entry;
  }
}
