import { Entity, SubscriptionTable, Tick } from 'knell';
import type { Character } from '../characters/character.js';
import { StatusEffect } from '../characters/status-effect.js';
import { type AreaEffect, Died, ProjectileLaunched, type ReadonlyProjectile } from '../events.js';
import { distance, type Point } from '../geometry.js';

/** The speed of each kind of projectile, in field units per second. */
const SPEEDS = { arrow: 520, boulder: 260, fireball: 650 };
const POISON_CHANCE = 0.35;

/** An object that flies from one point to another, and calls `land` when it arrives. */
abstract class Projectile extends Entity implements ReadonlyProjectile {
  static readonly #handlers = new SubscriptionTable<Projectile>().on(Tick, this.prototype.fly);

  readonly kind: ReadonlyProjectile['kind'];
  readonly from = { x: 0, y: 0 };
  to: Point = this.from;
  progress = 1;
  #flightMs = 0;

  constructor(parent: Entity, kind: ReadonlyProjectile['kind']) {
    super(parent);
    this.kind = kind;
    this.subscriptions.attach(Projectile.#handlers);
  }

  protected abstract land(): void;

  protected launch(from: Point, to: Point): void {
    this.from.x = from.x;
    this.from.y = from.y;
    this.to = to;
    this.progress = 0;
    this.#flightMs = (distance(from, to) / SPEEDS[this.kind]) * 1000;
    this.bus.emit(new ProjectileLaunched({ projectile: this }));
  }

  private fly({ deltaMs }: Tick): void {
    this.progress = Math.min(1, this.progress + deltaMs / this.#flightMs);
    if (this.progress === 1) this.land();
  }
}

/** A boulder or a fireball. It flies to the center of an area effect, and then emits that event. */
export class AreaProjectile extends Projectile {
  readonly #areaEffect: AreaEffect;

  constructor(parent: Entity, kind: 'boulder' | 'fireball', from: Point, areaEffect: AreaEffect) {
    super(parent, kind);
    this.#areaEffect = areaEffect;
    this.launch(from, areaEffect.center);
  }

  protected land(): void {
    this.bus.emit(this.#areaEffect);
    this.destroy();
  }
}

/**
 * An arrow that is reused for many shots. Between shots it is disabled, so it receives no ticks.
 */
class Arrow extends Projectile {
  readonly #freeArrows: Arrow[];
  #archer: Character | undefined;
  #victim: Character | undefined;

  constructor(parent: Entity, freeArrows: Arrow[]) {
    super(parent, 'arrow');
    this.#freeArrows = freeArrows;
    this.disable();
  }

  shoot(archer: Character, victim: Character): void {
    this.#archer = archer;
    this.#victim = victim;
    this.enable();
    this.subscriptions.on(Died, this.forgetVictim, { target: victim });
    this.launch(archer, victim);
  }

  protected land(): void {
    const [archer, victim] = [this.#archer, this.#victim];
    // An arrow may stay in the pool for a long time. Clear its references to characters, so that it
    // does not keep dead ones in memory.
    this.#archer = undefined;
    this.to = this.from;
    this.forgetVictim();
    this.disable();
    this.#freeArrows.push(this);
    if (!archer || !victim) return;
    const wasNotBlocked = archer.strike(victim, 'arrow', 6);
    if (wasNotBlocked && archer.world.random.chance(POISON_CHANCE)) {
      StatusEffect.apply(victim, 'poisoned', archer);
    }
  }

  private forgetVictim(): void {
    this.#victim = undefined;
    this.subscriptions.off(Died, this.forgetVictim);
  }
}

/** A fixed number of reusable arrows. */
export class ArrowPool {
  readonly #freeArrows: Arrow[] = [];

  constructor(parent: Entity, size: number) {
    for (let count = 0; count < size; count++) {
      this.#freeArrows.push(new Arrow(parent, this.#freeArrows));
    }
  }

  /** Shoots a free arrow. If all the arrows are in flight, it does nothing. */
  shoot(archer: Character, victim: Character): void {
    this.#freeArrows.pop()?.shoot(archer, victim);
  }
}
