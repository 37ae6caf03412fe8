import type { SubscriptionBag } from 'knell';
import { ProjectileLaunched, type ReadonlyProjectile } from '../simulation/events.js';
import { distance } from '../simulation/geometry.js';
import type { DrawContext } from './draw-context.js';

/** The height of each kind's arc, as a fraction of the distance that it flies. */
const ARC_HEIGHTS = { arrow: 0.12, boulder: 0.4, fireball: 0.15 };
/** Projectiles start and land at the height of a character's chest. */
const LAUNCH_HEIGHT = 12;

/** Draws the projectiles in flight. The simulation has no heights, so the arcs are only visual. */
export class ProjectileRenderer {
  readonly #context: DrawContext;
  readonly #flying = new Set<ReadonlyProjectile>();

  constructor(parent: SubscriptionBag, context: DrawContext) {
    this.#context = context;
    parent.child(this).on(ProjectileLaunched, ({ projectile }) => this.#flying.add(projectile));
  }

  draw(): void {
    const { batch, camera } = this.#context;
    for (const projectile of this.#flying) {
      const { kind, from, to, progress } = projectile;
      if (progress === 1) this.#flying.delete(projectile);
      if (progress === 1 || !camera.isVisible(to, 340)) continue;
      const [x, y] = [to.x - from.x, to.y - from.y];
      // The arc is the parabola `rise * progress * (1 - progress)`, whose peak is `rise / 4`.
      const rise = 4 * ARC_HEIGHTS[kind] * distance(from, to);
      const particle = batch.add(
        batch.atlas.projectiles[kind],
        from.x + x * progress,
        from.y + y * progress - LAUNCH_HEIGHT - rise * progress * (1 - progress),
      );
      particle.rotation = Math.atan2(y - rise * (1 - 2 * progress), x);
      particle.scaleX = kind === 'fireball' ? 4 : kind === 'arrow' ? 1.6 : 2;
      particle.scaleY = kind === 'arrow' ? 1 : particle.scaleX;
    }
  }
}
