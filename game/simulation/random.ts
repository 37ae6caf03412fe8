import type { Point } from './geometry.js';

/** A seeded generator: the same seed gives the same numbers. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  /** From 0 up to, but not including, 1. A counter, scrambled so that near seeds differ at once. */
  next(): number {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 0x1_0000_0000;
  }

  between(min: number, max: number): number {
    return min + this.next() * (max - min);
  }

  /** For a wait. `STEP_MS` says why. */
  roundedBetween(min: number, max: number): number {
    return Math.round(this.between(min, max));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  direction(): Point {
    return { x: this.between(-1, 1), y: this.between(-1, 1) };
  }

  /** Takes an item out of a list that is not empty. */
  removeFrom<Item>(items: Item[]): Item {
    return items.splice(Math.floor(this.next() * items.length), 1)[0]!;
  }
}
