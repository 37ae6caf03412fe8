import type { Threat } from '../events.js';
import { along, distance, type Point, STILL } from '../geometry.js';
import type { Field } from '../world/field.js';

const WAYS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => ({ x, y })));
const MARGIN = 15;

/** The way that is wished for if it keeps clear of the threats, or else the way that best does. */
export function safeWay(from: Point, wish: Point, threats: Iterable<Threat>, field: Field): Point {
  const danger = (way: Point): number => {
    let sum = 0;
    for (const far of [45, 110]) {
      const ahead = along(from, way, far);
      const place = field.inside(ahead.x, ahead.y);
      for (const { at, radius } of threats) {
        sum += Math.max(0, radius + MARGIN - distance(place, at));
      }
    }
    return sum;
  };
  return [STILL, ...WAYS].reduce((best, way) => (danger(way) < danger(best) ? way : best), wish);
}
