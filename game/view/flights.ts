import type { SubscriptionBag } from 'knell';
import { Launched, type Projectile } from '../simulation/events.js';
import { distance } from '../simulation/geometry.js';
import type { Easel } from './easel.js';

/** How high each kind flies, as a share of how far. */
const ARCS = { arrow: 0.12, boulder: 0.4, fireball: 0.15 };
const CHEST = 12;

/** Draws what is in the air. */
export class Flights {
  readonly #easel: Easel;
  readonly #flying = new Set<Projectile>();

  constructor(parent: SubscriptionBag, easel: Easel) {
    this.#easel = easel;
    parent.child(this).on(Launched, ({ projectile }) => this.#flying.add(projectile));
  }

  draw(): void {
    const { batch, camera } = this.#easel;
    for (const projectile of this.#flying) {
      const { kind, from, to, progress } = projectile;
      if (progress === 1) this.#flying.delete(projectile);
      if (progress === 1 || !camera.sees(to, 340)) continue;
      const [x, y] = [to.x - from.x, to.y - from.y];
      const rise = 4 * ARCS[kind] * distance(from, to);
      const picture = batch.put(
        batch.atlas.projectiles[kind],
        from.x + x * progress,
        from.y + y * progress - CHEST - rise * progress * (1 - progress),
      );
      picture.rotation = Math.atan2(y - rise * (1 - 2 * progress), x);
      picture.scaleX = kind === 'fireball' ? 4 : kind === 'arrow' ? 1.6 : 2;
      picture.scaleY = kind === 'arrow' ? 1 : picture.scaleX;
    }
  }
}
