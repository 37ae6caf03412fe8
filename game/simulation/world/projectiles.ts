import { Entity, SubscriptionTable, Tick } from 'knell';
import { Affliction } from '../characters/afflictions.js';
import type { Character } from '../characters/character.js';
import { type Burst, Died, Launched, type Projectile } from '../events.js';
import { distance, type Point } from '../geometry.js';
import type { World } from './world.js';

/** In units a second. */
const SPEEDS = { arrow: 520, boulder: 260, fireball: 650 };
const POISON_CHANCE = 0.35;

abstract class BaseProjectile extends Entity implements Projectile {
  static readonly #hears = new SubscriptionTable<BaseProjectile>().on(Tick, this.prototype.fly);

  readonly kind: Projectile['kind'];
  readonly from = { x: 0, y: 0 };
  to: Point = this.from;
  progress = 1;
  #flightMs = 0;

  constructor(world: World, kind: Projectile['kind']) {
    super(world);
    this.kind = kind;
    this.subscriptions.attach(BaseProjectile.#hears);
  }

  protected abstract land(): void;

  protected launch(from: Point, to: Point): void {
    this.from.x = from.x;
    this.from.y = from.y;
    this.to = to;
    this.progress = 0;
    this.#flightMs = (distance(from, to) / SPEEDS[this.kind]) * 1000;
    this.bus.emit(new Launched({ projectile: this }));
  }

  private fly({ deltaMs }: Tick): void {
    this.progress = Math.min(1, this.progress + deltaMs / this.#flightMs);
    if (this.progress === 1) this.land();
  }
}

/** A boulder or a fireball: it carries a burst, and emits that where it lands. */
export class Lob extends BaseProjectile {
  readonly #burst: Burst;

  constructor(world: World, kind: 'boulder' | 'fireball', from: Point, burst: Burst) {
    super(world, kind);
    this.#burst = burst;
    this.launch(from, burst.at);
  }

  protected land(): void {
    this.bus.emit(this.#burst);
    this.destroy();
  }
}

/** It is made once and shot many times. Between flights it is disabled, and costs a tick nothing. */
class Arrow extends BaseProjectile {
  readonly #spare: Arrow[];
  #archer: Character | undefined;
  #victim: Character | undefined;

  constructor(world: World, spare: Arrow[]) {
    super(world, 'arrow');
    this.#spare = spare;
    this.disable();
  }

  shoot(archer: Character, victim: Character): void {
    this.#archer = archer;
    this.#victim = victim;
    this.enable();
    this.subscriptions.on(Died, this.loseVictim, { target: victim });
    this.launch(archer, victim);
  }

  protected land(): void {
    const [archer, victim] = [this.#archer, this.#victim];
    // A spare arrow may lie for long, and must not keep the dead in memory.
    this.#archer = undefined;
    this.to = this.from;
    this.loseVictim();
    this.disable();
    this.#spare.push(this);
    if (!archer || !victim) return;
    const wasNotBlocked = archer.strike(victim, 'arrow', 6);
    if (wasNotBlocked && archer.world.random.chance(POISON_CHANCE)) {
      Affliction.inflict(victim, 'poisoned', archer);
    }
  }

  private loseVictim(): void {
    this.#victim = undefined;
    this.subscriptions.off(Died, this.loseVictim);
  }
}

/** The pool of arrows. With all of them in the air, a shot is lost. */
export class Quiver {
  readonly #spare: Arrow[] = [];

  constructor(world: World, size: number) {
    for (let made = 0; made < size; made++) this.#spare.push(new Arrow(world, this.#spare));
  }

  shoot(archer: Character, victim: Character): void {
    this.#spare.pop()?.shoot(archer, victim);
  }
}
