import { Entity } from 'knell';
import { Affliction } from '../characters/afflictions.js';
import { Explosion, Frost, Impact, Strike, Wrecked } from '../events.js';
import type { World } from './world.js';

const CHAIN_CHANCE = 0.4;
const CHAIN_RADIUS = 85;

/** What explosions, boulders and frost do to those they catch. */
export class Bursts extends Entity {
  readonly #world: World;

  constructor(world: World) {
    super(world);
    this.#world = world;
    this.subscriptions
      .on(Explosion, this.onExplosion)
      .on(Impact, this.onImpact)
      .on(Frost, this.onFrost)
      .on(Wrecked, this.onWrecked);
  }

  private onExplosion(explosion: Explosion): void {
    const { source, links } = explosion;
    this.#world.forEachCaught(explosion, (victim) => {
      this.bus.emit(new Strike(victim, source, 'fire', 95));
      if (victim.alive) {
        Affliction.inflict(victim, 'burning', source);
      } else if (links > 0 && this.#world.random.chance(CHAIN_CHANCE)) {
        // Queued, so the chain spreads by one link a step, and does not nest.
        this.bus.enqueue(new Explosion(victim, CHAIN_RADIUS, source, links - 1));
      }
    });
  }

  private onImpact(impact: Impact): void {
    this.#world.forEachCaught(impact, (victim) => {
      this.bus.emit(new Strike(victim, impact.source, 'boulder', 28));
    });
  }

  private onFrost(frost: Frost): void {
    this.#world.forEachCaught(frost, (victim) => {
      Affliction.inflict(victim, 'frozen', frost.source);
    });
  }

  /** A trebuchet's pitch goes up with it. */
  private onWrecked({ target, strike }: Wrecked): void {
    this.bus.enqueue(new Explosion(target, CHAIN_RADIUS, strike.source, 0));
  }
}
