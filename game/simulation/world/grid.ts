import { clamp, length, type Point } from '../geometry.js';
import type { Field } from './field.js';

const CELL = 64;

/** Finds things by place, looking only at nearby cells. */
export class Grid<Thing extends Point> {
  readonly #columns: number;
  readonly #rows: number;
  /** Each cell is a list through `#things`: the index of its first thing, then of each next, or -1. */
  readonly #first: Int32Array;
  readonly #next: number[] = [];
  readonly #things: Thing[] = [];
  /** Copies of the things' places, so that a search reads only the things that it finds. */
  readonly #xs: number[] = [];
  readonly #ys: number[] = [];
  #count = 0;

  constructor({ width, height }: Pick<Field, 'width' | 'height'>) {
    this.#columns = Math.floor(width / CELL) + 1;
    this.#rows = Math.floor(height / CELL) + 1;
    this.#first = new Int32Array(this.#columns * this.#rows).fill(-1);
  }

  clear(): void {
    this.#first.fill(-1);
    this.#count = 0;
  }

  add(thing: Thing): void {
    const { x, y } = thing;
    const cell = this.#row(y) * this.#columns + this.#column(x);
    this.#xs[this.#count] = x;
    this.#ys[this.#count] = y;
    this.#things[this.#count] = thing;
    this.#next[this.#count] = this.#first[cell]!;
    this.#first[cell] = this.#count++;
  }

  /** The thing that lies this share of the way through them all. */
  pick(share: number): Thing | undefined {
    return this.#count ? this.#things[Math.floor(share * this.#count)] : undefined;
  }

  /** The nearest acceptable thing within a range. It looks close by first, and then twice as far. */
  nearest(to: Point, range: number, accept: (thing: Thing) => boolean): Thing | undefined {
    let best: Thing | undefined;
    let bestDistance = Infinity;
    const consider = (thing: Thing, away: number): void => {
      if (away >= bestDistance || thing === to || !accept(thing)) return;
      best = thing;
      bestDistance = away;
    };
    for (let radius = CELL; ; radius *= 2) {
      this.around(to, Math.min(radius, range), consider);
      if (best || radius >= range) return best;
    }
  }

  around({ x, y }: Point, radius: number, visit: (thing: Thing, away: number) => void): void {
    const left = this.#column(x - radius);
    const right = this.#column(x + radius);
    const bottom = this.#row(y + radius);
    for (let row = this.#row(y - radius); row <= bottom; row++) {
      for (let cell = row * this.#columns + left; cell <= row * this.#columns + right; cell++) {
        for (let index = this.#first[cell]!; index >= 0; index = this.#next[index]!) {
          const away = length(x - this.#xs[index]!, y - this.#ys[index]!);
          if (away <= radius) visit(this.#things[index]!, away);
        }
      }
    }
  }

  #column(x: number): number {
    return clamp(Math.floor(x / CELL), 0, this.#columns - 1);
  }

  #row(y: number): number {
    return clamp(Math.floor(y / CELL), 0, this.#rows - 1);
  }
}
