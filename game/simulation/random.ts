import type { Point } from './geometry.js';

/** A seeded random number generator. The same seed always gives the same sequence. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  /**
   * Returns a number from 0 up to, but not including, 1. It hashes a counter, so that similar seeds
   * give unrelated sequences from the first number on.
   */
  next(): number {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 0x1_0000_0000;
  }

  between(min: number, max: number): number {
    return min + this.next() * (max - min);
  }

  /** Returns a random number in a range, rounded to an integer. Timer delays use it. */
  roundedBetween(min: number, max: number): number {
    return Math.round(this.between(min, max));
  }

  /** Returns `true` with the given probability, from 0 to 1. */
  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Returns a random direction, which is not normalized. */
  direction(): Point {
    return { x: this.between(-1, 1), y: this.between(-1, 1) };
  }

  /** Removes a random item from an array and returns it. The array must not be empty. */
  removeFrom<Item>(items: Item[]): Item {
    return items.splice(Math.floor(this.next() * items.length), 1)[0]!;
  }
}
