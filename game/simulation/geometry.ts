export interface Point {
  readonly x: number;
  readonly y: number;
}

export const STILL: Point = { x: 0, y: 0 };

/** Several times faster than `Math.hypot`, which guards against overflows that a field cannot have. */
export const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export const distance = (a: Point, b: Point): number => length(a.x - b.x, a.y - b.y);

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));
