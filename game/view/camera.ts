import type { Container } from 'pixi.js';
import { clamp, type Point } from '../simulation/geometry.js';
import type { Field } from '../simulation/world/field.js';

/** How far past the field it may look, so that a hero at the edge is clear of the HUD. */
export const MARGIN = 200;

/** Which part of the field is on the screen. */
export class Camera {
  x = 0;
  y = 0;
  #zoom = 1;
  #halfWidth = 0;
  #halfHeight = 0;
  #shakeStrength = 0;
  readonly #field: Field;

  constructor(field: Field) {
    this.#field = field;
  }

  shake(strength: number): void {
    this.#shakeStrength = Math.max(this.#shakeStrength, strength);
  }

  /** Centres on a point as far as the field's edges allow, and moves the stage to match. */
  follow(
    point: Point,
    screen: { width: number; height: number },
    deltaMs: number,
    stage: Container,
  ): void {
    const { width, height } = this.#field;
    const preferredZoom = clamp(Math.sqrt(screen.width * screen.height) / 820, 0.75, 2);
    const zoom = (this.#zoom = Math.max(
      preferredZoom,
      screen.width / width,
      screen.height / height,
    ));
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

  isVisible({ x, y }: Point, margin = 40): boolean {
    return (
      Math.abs(x - this.x) < this.#halfWidth + margin &&
      Math.abs(y - this.y) < this.#halfHeight + margin
    );
  }

  /** The place on the field under a point of the screen. */
  toField({ x, y }: Point): Point {
    return {
      x: this.x - this.#halfWidth + x / this.#zoom,
      y: this.y - this.#halfHeight + y / this.#zoom,
    };
  }
}
