import { Entity } from 'knell';
import { StatusEffect } from '../characters/status-effect.js';
import {
  type AreaEffect,
  BoulderImpact,
  type DamageCause,
  Explosion,
  Frost,
  type ReadonlyCharacter,
  Slam,
  Strike,
  WhirlwindAttack,
  Wrecked,
} from '../events.js';
import { copyPoint } from '../geometry.js';
import type { World } from './world.js';

const CHAIN_CHANCE = 0.4;
const DEATH_EXPLOSION_RADIUS = 85;

/** The small explosion of one who has fallen. */
export const createDeathExplosion = (
  victim: ReadonlyCharacter,
  source: ReadonlyCharacter,
  maxChainLength: number,
): Explosion =>
  new Explosion({
    center: copyPoint(victim),
    radius: DEATH_EXPLOSION_RADIUS,
    source,
    maxChainLength,
  });

/** What each kind of burst does to those they catch. */
export class AreaEffectResolver extends Entity {
  readonly #world: World;

  constructor(world: World) {
    super(world);
    this.#world = world;
    this.subscriptions
      .on(Explosion, this.onExplosion)
      .on(BoulderImpact, (impact) => this.#strikeAll(impact, 'boulder', 28))
      .on(Slam, (slam) => this.#strikeAll(slam, 'slam', slam.amount))
      .on(WhirlwindAttack, (attack) => this.#strikeAll(attack, 'blade', attack.amount))
      .on(Frost, this.onFrost)
      .on(Wrecked, this.onWrecked);
  }

  private onExplosion(explosion: Explosion): void {
    const { source, maxChainLength } = explosion;
    this.#world.forEachVictim(explosion, (victim) => {
      this.bus.emit(new Strike({ target: victim, source, cause: 'fire', amount: 95 }));
      if (victim.alive) {
        StatusEffect.apply(victim, 'burning', source);
      } else if (maxChainLength > 0 && this.#world.random.chance(CHAIN_CHANCE)) {
        // Queued, so the chain spreads by one link a step, and does not nest.
        this.bus.enqueue(createDeathExplosion(victim, source, maxChainLength - 1));
      }
    });
  }

  #strikeAll(area: AreaEffect, cause: DamageCause, amount: number): void {
    this.#world.forEachVictim(area, (target) => {
      this.bus.emit(new Strike({ target, source: area.source, cause, amount }));
    });
  }

  private onFrost(frost: Frost): void {
    this.#world.forEachVictim(frost, (victim) => {
      StatusEffect.apply(victim, 'frozen', frost.source);
    });
  }

  /** A trebuchet's pitch goes up with it. */
  private onWrecked({ target, strike }: Wrecked): void {
    this.bus.enqueue(createDeathExplosion(target, strike.source, 0));
  }
}
