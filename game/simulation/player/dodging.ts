import type { DangerZone } from '../events.js';
import { distance, type Point, pointInDirection, ZERO_VECTOR } from '../geometry.js';
import type { Field } from '../world/field.js';

const DIRECTIONS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => ({ x, y })));
const SAFETY_MARGIN = 15;

/** The way that is wished for if it keeps clear of the threats, or else the way that best does. */
export function safestDirection(
  from: Point,
  preferred: Point,
  zones: Iterable<DangerZone>,
  field: Field,
): Point {
  const danger = (direction: Point): number => {
    let sum = 0;
    for (const lookAhead of [45, 110]) {
      const ahead = pointInDirection(from, direction, lookAhead);
      const position = field.clampPoint(ahead.x, ahead.y);
      for (const { center, radius } of zones) {
        sum += Math.max(0, radius + SAFETY_MARGIN - distance(position, center));
      }
    }
    return sum;
  };
  return [ZERO_VECTOR, ...DIRECTIONS].reduce(
    (best, direction) => (danger(direction) < danger(best) ? direction : best),
    preferred,
  );
}
