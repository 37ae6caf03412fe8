import { Entity } from 'knell';
import { Affliction } from '../characters/afflictions.js';
import {
  type Actor,
  type Burst,
  type Cause,
  Explosion,
  Frost,
  Impact,
  Slam,
  Strike,
  Whirl,
  Wrecked,
} from '../events.js';
import { placeOf } from '../geometry.js';
import type { World } from './world.js';

const CHAIN_CHANCE = 0.4;
const CHAIN_RADIUS = 85;

/** The small explosion of one who has fallen. */
export const blastAt = (fallen: Actor, source: Actor, links: number): Explosion =>
  new Explosion({ at: placeOf(fallen), radius: CHAIN_RADIUS, source, links });

/** What each kind of burst does to those they catch. */
export class Bursts extends Entity {
  readonly #world: World;

  constructor(world: World) {
    super(world);
    this.#world = world;
    this.subscriptions
      .on(Explosion, this.onExplosion)
      .on(Impact, (impact) => this.#strikeAll(impact, 'boulder', 28))
      .on(Slam, (slam) => this.#strikeAll(slam, 'slam', slam.amount))
      .on(Whirl, (whirl) => this.#strikeAll(whirl, 'blade', whirl.amount))
      .on(Frost, this.onFrost)
      .on(Wrecked, this.onWrecked);
  }

  private onExplosion(explosion: Explosion): void {
    const { source, links } = explosion;
    this.#world.forEachCaught(explosion, (victim) => {
      this.bus.emit(new Strike({ target: victim, source, cause: 'fire', amount: 95 }));
      if (victim.alive) {
        Affliction.inflict(victim, 'burning', source);
      } else if (links > 0 && this.#world.random.chance(CHAIN_CHANCE)) {
        // Queued, so the chain spreads by one link a step, and does not nest.
        this.bus.enqueue(blastAt(victim, source, links - 1));
      }
    });
  }

  #strikeAll(burst: Burst, cause: Cause, amount: number): void {
    this.#world.forEachCaught(burst, (target) => {
      this.bus.emit(new Strike({ target, source: burst.source, cause, amount }));
    });
  }

  private onFrost(frost: Frost): void {
    this.#world.forEachCaught(frost, (victim) => {
      Affliction.inflict(victim, 'frozen', frost.source);
    });
  }

  /** A trebuchet's pitch goes up with it. */
  private onWrecked({ target, strike }: Wrecked): void {
    this.bus.enqueue(blastAt(target, strike.source, 0));
  }
}
