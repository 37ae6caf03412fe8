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

/** The probability that a character who is killed by an explosion explodes too. */
const CHAIN_CHANCE = 0.4;
const DEATH_EXPLOSION_RADIUS = 85;

/** Creates a small explosion at the position of a character that has just died. */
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

/** Applies each kind of area effect to the characters that are inside its circle. */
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
        // Queue the next explosion instead of emitting it. The chain then grows by one explosion in
        // each step, and the emits do not nest.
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

  /** A trebuchet explodes when it is destroyed. That explosion does not start a chain. */
  private onWrecked({ target, strike }: Wrecked): void {
    this.bus.enqueue(createDeathExplosion(target, strike.source, 0));
  }
}
