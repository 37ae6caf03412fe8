export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Circle {
  readonly center: Point;
  readonly radius: number;
}

export const ZERO_VECTOR: Point = { x: 0, y: 0 };

/** Several times faster than `Math.hypot`, which guards against overflows that a field cannot have. */
export const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export const distance = (a: Point, b: Point): number => length(a.x - b.x, a.y - b.y);

/** Where something is now, which stays put when the thing moves on. */
export const copyPoint = ({ x, y }: Point): Point => ({ x, y });

export const vectorTo = (to: Point, from: Point): Point => ({ x: to.x - from.x, y: to.y - from.y });

/** The point that lies this far in a direction, which may have any length. */
export function pointInDirection(from: Point, { x, y }: Point, offset: number): Point {
  const scale = offset / (length(x, y) || 1);
  return { x: from.x + x * scale, y: from.y + y * scale };
}

export const clamp = (value: number, min: number, max: number): number =>
  Math.max(min, Math.min(max, value));
