import {
  BAG,
  BUCKET,
  HANDLER,
  INTS_PER_CELL,
  NEXT,
  NONE,
  OWNER,
  REFS_PER_CELL,
  TARGET,
} from './layout.js';
import type { Row } from './types.js';

/**
 * How the store's arrays grow. The store resizes them itself, because a JavaScript engine's own
 * growth leaves more capacity unused.
 */
export const nextCapacity = (length: number): number => length + (length >> 3) + 4;

/** Returns a copy of an array, cut or padded to a length. */
export function resized(array: unknown[], length: number): unknown[] {
  if (length <= array.length) return array.slice(0, length);
  // `Array(length)` would make a holey array, and every later read would then check for a hole.
  const padding = [];
  while (array.length + padding.length < length) padding.push(undefined);
  return array.concat(padding);
}

/** A table of up to this many cells, about 300 kB, is not worth shrinking. */
const MIN_CELLS_TO_SHRINK = 8192;

/**
 * The table that `layout.ts` describes. An ended row goes on a free list to be reused, so
 * subscribing and unsubscribing allocate nothing.
 */
export class Rows {
  _ints = new Int32Array(INTS_PER_CELL);
  _refs = resized([], REFS_PER_CELL);
  #capacity = 1;
  /** The first cell that has never been used. */
  #top = 1;
  #used = 0;
  /** The table is worth shrinking once fewer cells than this are in use. */
  #shrinkThreshold = 0;
  /** The heads of the two free lists: for rows of one cell, and for rows of two. */
  readonly #free = [NONE, NONE];

  _int(row: Row, column: number): number {
    return this._ints[row * INTS_PER_CELL + column]!;
  }

  _setInt(row: Row, column: number, value: number): void {
    this._ints[row * INTS_PER_CELL + column] = value;
  }

  _ref(row: Row, column: number): unknown {
    return this._refs[row * REFS_PER_CELL + column];
  }

  _setRef(row: Row, column: number, value: unknown): void {
    this._refs[row * REFS_PER_CELL + column] = value;
  }

  /**
   * Returns an unused row of one or two cells. The row has no bucket, version or references yet.
   */
  _allocate(cells: number): Row {
    let row = this.#free[cells - 1]!;
    if (row === NONE) row = this.#extend(cells);
    else this.#free[cells - 1] = this._int(row, NEXT);
    this.#used += cells;
    return row;
  }

  /** Frees a row, whose version must be 0. Returns whether the table is now worth shrinking. */
  _free(row: Row, cells: number): boolean {
    const { _ints: ints, _refs: refs } = this;
    ints[row * INTS_PER_CELL + BUCKET] = 0;
    ints[row * INTS_PER_CELL + NEXT] = this.#free[cells - 1]!;
    const first = row * REFS_PER_CELL;
    refs[first + HANDLER] = refs[first + BAG] = undefined;
    if (cells === 2) refs[first + TARGET] = refs[first + OWNER] = undefined;
    this.#free[cells - 1] = row;
    this.#used -= cells;
    return this.#used < this.#shrinkThreshold;
  }

  /** Every live row, lowest first. */
  _all(): Row[] {
    const all = [];
    for (let row = 1; row < this.#top; row++) if (this._int(row, BUCKET) !== 0) all.push(row);
    return all;
  }

  /**
   * Moves the live rows to the front, and shrinks the table to fit them. Returns an array that maps
   * each old row number to the new one. The caller must use that array to update every link.
   */
  _shrink(cellsOf: (row: Row) => number): Int32Array {
    const moved = new Int32Array(this.#top);
    let top = 1;
    for (const row of this._all()) {
      const end = row + cellsOf(row);
      this._ints.copyWithin(top * INTS_PER_CELL, row * INTS_PER_CELL, end * INTS_PER_CELL);
      this._refs.copyWithin(top * REFS_PER_CELL, row * REFS_PER_CELL, end * REFS_PER_CELL);
      moved[row] = top;
      top += end - row;
    }
    this.#resize(top);
    this.#top = top;
    this.#free.fill(NONE);
    return moved;
  }

  #extend(cells: number): Row {
    const row = this.#top;
    if (row + cells > this.#capacity) this.#resize(nextCapacity(this.#capacity));
    this.#top += cells;
    return row;
  }

  #resize(capacity: number): void {
    const ints = new Int32Array(capacity * INTS_PER_CELL);
    ints.set(this._ints.subarray(0, ints.length));
    this._refs = resized(this._refs, capacity * REFS_PER_CELL);
    this._ints = ints;
    this.#capacity = capacity;
    this.#shrinkThreshold = capacity > MIN_CELLS_TO_SHRINK ? capacity >> 2 : 0;
  }
}
