/** A position or a direction. Distances are in field units: about one pixel at a zoom of 1. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Circle {
  readonly center: Point;
  readonly radius: number;
}

/** As a direction, this means "do not move". */
export const ZERO_VECTOR: Point = { x: 0, y: 0 };

/**
 * Returns the length of a vector. This is several times faster than `Math.hypot`, which guards
 * against overflows that cannot happen with the coordinates of a field.
 */
export const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export const distance = (a: Point, b: Point): number => length(a.x - b.x, a.y - b.y);

/** Copies an object's current position. The copy does not change when the object moves. */
export const copyPoint = ({ x, y }: Point): Point => ({ x, y });

/** Returns the vector that leads to `to` from `from`. */
export const vectorTo = (to: Point, from: Point): Point => ({ x: to.x - from.x, y: to.y - from.y });

/**
 * Returns the point that is `offset` units away from `from` in a direction. The direction does not
 * need to be normalized. If it is zero, the result is equal to `from`.
 */
export function pointInDirection(from: Point, { x, y }: Point, offset: number): Point {
  const scale = offset / (length(x, y) || 1);
  return { x: from.x + x * scale, y: from.y + y * scale };
}

export const clamp = (value: number, min: number, max: number): number =>
  Math.max(min, Math.min(max, value));
