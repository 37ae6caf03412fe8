import type { DangerZone } from '../events.js';
import { distance, type Point, pointInDirection, ZERO_VECTOR } from '../geometry.js';
import type { Field } from '../world/field.js';

const DIRECTIONS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => ({ x, y })));
const SAFETY_MARGIN = 15;

/**
 * Returns the direction that best avoids the danger zones. It returns `preferred` unless standing
 * still or one of the eight compass directions is safer.
 */
export function safestDirection(
  from: Point,
  preferred: Point,
  zones: Iterable<DangerZone>,
  field: Field,
): Point {
  // Scores a direction by how deep two points along it are inside the zones. Lower is safer.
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
