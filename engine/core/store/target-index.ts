import { NONE } from './layout.js';
import { Mark } from './mark.js';
import { TargetMap } from './target-map.js';
import type { AnyHandler, Row } from './types.js';

let indexes = 0;

/** The mark of each target that has rows aimed at it. */
export class TargetIndex {
  readonly #id = ++indexes;
  /**
   * Loose marks, for ids and for objects that carry none. Mapping to the row would spare an object
   * for each, but with no shortcut a frame of sprites takes a third longer in Chromium.
   */
  readonly #map = new TargetMap<Mark>();

  _find(target: unknown): Mark | undefined {
    return Mark._isOn(target, this.#id) ? target : this.#map._get(target);
  }

  /** The target's first row, or `NONE`. */
  _get(target: unknown): Row {
    const mark = this._find(target);
    return mark === undefined ? NONE : Mark._row(mark);
  }

  /** Setting `NONE` forgets the target. Either way, it loses its shortcut. */
  _set(target: unknown, row: Row): void {
    const mark = this._find(target) ?? this.#open(target);
    Mark._write(mark, row, 0, undefined);
    if (row === NONE && mark !== target) this.#map._delete(target);
  }

  /** Gives a row a shortcut, or with no handler takes that away, if it is its target's first. */
  _setShortcut(target: unknown, row: Row, lane: number, handler: AnyHandler | undefined): void {
    const mark = this._find(target);
    if (mark !== undefined && Mark._row(mark) === row) Mark._write(mark, row, lane, handler);
  }

  #open(target: unknown): Mark {
    if (Mark._claim(target, this.#id)) return target;
    const mark = new Mark({});
    this.#map._add(target, mark);
    return mark;
  }
}
