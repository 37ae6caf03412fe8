import { clamp, length, type Point } from '../geometry.js';
import type { Field } from './field.js';

const CELL_SIZE = 64;

/**
 * Finds items by position. It divides the field into square cells, so that a search only has to
 * look at nearby cells. The grid stores the position that an item had when it was added.
 */
export class SpatialGrid<Item extends Point> {
  readonly #columns: number;
  readonly #rows: number;
  /**
   * Each cell is a linked list of indexes into `#items`. This array holds the first index of each
   * cell, and `#nextInCell` holds the index that follows each item. -1 marks the end of a list.
   */
  readonly #firstInCell: Int32Array;
  readonly #nextInCell: number[] = [];
  readonly #items: Item[] = [];
  /** Copies of the items' coordinates, so that a search does not read the items that it rejects. */
  readonly #xs: number[] = [];
  readonly #ys: number[] = [];
  #count = 0;

  constructor({ width, height }: Pick<Field, 'width' | 'height'>) {
    this.#columns = Math.floor(width / CELL_SIZE) + 1;
    this.#rows = Math.floor(height / CELL_SIZE) + 1;
    this.#firstInCell = new Int32Array(this.#columns * this.#rows).fill(-1);
  }

  clear(): void {
    this.#firstInCell.fill(-1);
    this.#count = 0;
  }

  add(item: Item): void {
    const { x, y } = item;
    const cell = this.#rowAt(y) * this.#columns + this.#columnAt(x);
    this.#xs[this.#count] = x;
    this.#ys[this.#count] = y;
    this.#items[this.#count] = item;
    this.#nextInCell[this.#count] = this.#firstInCell[cell]!;
    this.#firstInCell[cell] = this.#count++;
  }

  /** Returns the item at a fraction (from 0 to below 1) of the list of items, if there are any. */
  itemAtFraction(fraction: number): Item | undefined {
    return this.#count ? this.#items[Math.floor(fraction * this.#count)] : undefined;
  }

  /**
   * Returns the nearest item within `range` that passes `accept`, other than `origin` itself. The
   * search starts with a small radius, and doubles it until it finds an item or reaches `range`.
   */
  nearest(origin: Point, range: number, accept: (item: Item) => boolean): Item | undefined {
    for (let radius = CELL_SIZE; ; radius *= 2) {
      const item = this.#nearestWithin(origin, Math.min(radius, range), accept);
      if (item || radius >= range) return item;
    }
  }

  /** Calls `visit` with each item within `radius` of a point, and its distance from that point. */
  forEachWithin(
    { x, y }: Point,
    radius: number,
    visit: (item: Item, itemDistance: number) => void,
  ): void {
    const left = this.#columnAt(x - radius);
    const right = this.#columnAt(x + radius);
    const bottom = this.#rowAt(y + radius);
    for (let row = this.#rowAt(y - radius); row <= bottom; row++) {
      for (let cell = row * this.#columns + left; cell <= row * this.#columns + right; cell++) {
        for (let index = this.#firstInCell[cell]!; index >= 0; index = this.#nextInCell[index]!) {
          const itemDistance = length(x - this.#xs[index]!, y - this.#ys[index]!);
          if (itemDistance <= radius) visit(this.#items[index]!, itemDistance);
        }
      }
    }
  }

  /**
   * Has its own copy of the loops in `forEachWithin`. Soldiers search about 100 times in each step,
   * and a callback for each search made up about a fifth of the memory that a step allocates.
   */
  #nearestWithin(origin: Point, radius: number, accept: (item: Item) => boolean): Item | undefined {
    const { x, y } = origin;
    const left = this.#columnAt(x - radius);
    const right = this.#columnAt(x + radius);
    const bottom = this.#rowAt(y + radius);
    let best: Item | undefined;
    let bestDistance = Infinity;
    for (let row = this.#rowAt(y - radius); row <= bottom; row++) {
      for (let cell = row * this.#columns + left; cell <= row * this.#columns + right; cell++) {
        for (let index = this.#firstInCell[cell]!; index >= 0; index = this.#nextInCell[index]!) {
          const itemDistance = length(x - this.#xs[index]!, y - this.#ys[index]!);
          if (itemDistance > radius || itemDistance >= bestDistance) continue;
          const item = this.#items[index]!;
          if (item === origin || !accept(item)) continue;
          best = item;
          bestDistance = itemDistance;
        }
      }
    }
    return best;
  }

  #columnAt(x: number): number {
    return clamp(Math.floor(x / CELL_SIZE), 0, this.#columns - 1);
  }

  #rowAt(y: number): number {
    return clamp(Math.floor(y / CELL_SIZE), 0, this.#rows - 1);
  }
}
