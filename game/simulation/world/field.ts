import type { Team } from '../events.js';
import { clamp, type Point } from '../geometry.js';

/** The width of a front, with the ground on both sides of it. */
const FRONT_WIDTH = 640;
const AREA_PER_CHARACTER = 1400;

/**
 * The ground, which grows with the armies. The teams hold strips of it in turn, so a larger battle
 * has more fronts and not deeper ranks.
 *
 *   blue ▸│◂ red ▸│◂ blue ▸│◂ red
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

  /** The x of the front that is nearest to this x. */
  nearestFrontX(x: number): number {
    return (this.#frontIndexAt(x) + 0.5) * FRONT_WIDTH;
  }

  /** The way to the nearest front: 1 for right, -1 for left. */
  directionToFront(x: number): number {
    return x < this.nearestFrontX(x) ? 1 : -1;
  }

  /** The x that lies this far back from the nearest front, on a team's side of it. */
  xBehindFront(team: Team, x: number, depth: number): number {
    const blueIsLeft = this.#frontIndexAt(x) % 2 === 0;
    return this.nearestFrontX(x) + (blueIsLeft === (team === 'blue') ? -depth : depth);
  }

  clampPoint(x: number, y: number): Point {
    return { x: clamp(x, 0, this.width), y: clamp(y, 0, this.height) };
  }

  #frontIndexAt(x: number): number {
    return clamp(Math.floor(x / FRONT_WIDTH), 0, this.#frontCount - 1);
  }
}
