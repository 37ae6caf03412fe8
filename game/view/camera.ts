import type { Container } from 'pixi.js';
import { clamp, type Point } from '../simulation/geometry.js';
import type { Field } from '../simulation/world/field.js';

/** How far the view may extend past the field, so that the HUD does not cover a hero at its edge. */
export const MARGIN = 200;

/** Decides which part of the field is on the screen, and at what zoom. */
export class Camera {
  /** The position on the field that is at the center of the screen. */
  x = 0;
  y = 0;
  #zoom = 1;
  /** Half the size of the visible area, in field units. */
  #halfWidth = 0;
  #halfHeight = 0;
  #shakeStrength = 0;
  readonly #field: Field;

  constructor(field: Field) {
    this.#field = field;
  }

  /** Shakes the view vertically over a range of `strength` pixels. The shaking fades by itself. */
  shake(strength: number): void {
    this.#shakeStrength = Math.max(this.#shakeStrength, strength);
  }

  /**
   * Centers the view on a point, as far as `MARGIN` allows, and moves and scales `stage` to match.
   * `deltaMs` is the game time since the last call.
   */
  follow(
    point: Point,
    screen: { width: number; height: number },
    deltaMs: number,
    stage: Container,
  ): void {
    const { width, height } = this.#field;
    const preferredZoom = clamp(Math.sqrt(screen.width * screen.height) / 820, 0.75, 2);
    // Zoom in further if the field would not fill the screen.
    const zoom = Math.max(preferredZoom, screen.width / width, screen.height / height);
    this.#zoom = zoom;
    this.#halfWidth = screen.width / zoom / 2;
    this.#halfHeight = screen.height / zoom / 2;
    this.x = clamp(point.x, this.#halfWidth - MARGIN, width - this.#halfWidth + MARGIN);
    this.y = clamp(point.y, this.#halfHeight - MARGIN, height - this.#halfHeight + MARGIN);
    this.#shakeStrength *= 0.99 ** deltaMs;
    const shakeOffset = deltaMs > 0 ? (Math.random() - 0.5) * this.#shakeStrength : 0;
    stage.scale.set(zoom);
    stage.position.set(
      (this.#halfWidth - this.x) * zoom,
      (this.#halfHeight - this.y) * zoom + shakeOffset,
    );
  }

  /** Returns whether a position is on the screen, or less than `margin` units outside it. */
  isVisible({ x, y }: Point, margin = 40): boolean {
    return (
      Math.abs(x - this.x) < this.#halfWidth + margin &&
      Math.abs(y - this.y) < this.#halfHeight + margin
    );
  }

  /** Converts a position on the screen to a position on the field. */
  toField({ x, y }: Point): Point {
    return {
      x: this.x - this.#halfWidth + x / this.#zoom,
      y: this.y - this.#halfHeight + y / this.#zoom,
    };
  }
}
