import type { Team } from '../events.js';
import { clamp, type Point } from '../geometry.js';

/** The distance between two neighbouring fronts. */
const FRONT_WIDTH = 640;
const AREA_PER_CHARACTER = 1400;

/**
 * The rectangle in which a battle takes place. Its area grows with the number of characters.
 *
 * The teams hold alternating vertical strips, and a front is a line where two strips meet. A larger
 * battle gets more fronts, so the crowd behind each front stays equally deep.
 *
 *    blue ▸│◂ red ▸│◂ blue ▸│◂ red
 */
export class Field {
  readonly width: number;
  readonly height: number;
  readonly #frontCount: number;

  constructor(characters: number) {
    const area = characters * AREA_PER_CHARACTER;
    this.#frontCount = Math.max(1, Math.round(Math.sqrt(area * 1.4) / FRONT_WIDTH));
    this.width = this.#frontCount * FRONT_WIDTH;
    this.height = Math.max(640, Math.round(area / this.width));
  }

  /** Returns the x coordinate of the front that is nearest to `x`. */
  nearestFrontX(x: number): number {
    return (this.#frontIndexAt(x) + 0.5) * FRONT_WIDTH;
  }

  /** Returns 1 if the nearest front is to the right of `x`, and otherwise -1. */
  directionToFront(x: number): number {
    return x < this.nearestFrontX(x) ? 1 : -1;
  }

  /**
   * Returns the x coordinate that is `depth` units behind the front nearest to `x`, on the side
   * that belongs to `team`.
   */
  xBehindFront(team: Team, x: number, depth: number): number {
    const blueIsLeft = this.#frontIndexAt(x) % 2 === 0;
    return this.nearestFrontX(x) + (blueIsLeft === (team === 'blue') ? -depth : depth);
  }

  /** Returns the point inside the field that is nearest to the given coordinates. */
  clampPoint(x: number, y: number): Point {
    return { x: clamp(x, 0, this.width), y: clamp(y, 0, this.height) };
  }

  #frontIndexAt(x: number): number {
    return clamp(Math.floor(x / FRONT_WIDTH), 0, this.#frontCount - 1);
  }
}
