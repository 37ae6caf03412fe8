import { Entity, SubscriptionTable, Tick } from 'knell';
import type { Character } from '../characters/character.js';
import { StatusEffect } from '../characters/status-effect.js';
import { type AreaEffect, Died, ProjectileLaunched, type ReadonlyProjectile } from '../events.js';
import { distance, type Point } from '../geometry.js';

/** In units a second. */
const SPEEDS = { arrow: 520, boulder: 260, fireball: 650 };
const POISON_CHANCE = 0.35;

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

/** A boulder or a fireball: it carries a burst, and emits that where it lands. */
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

/** It is made once and shot many times. Between flights it is disabled, and costs a tick nothing. */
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
    // A spare arrow may lie for long, and must not keep the dead in memory.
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

/** The pool of arrows. With all of them in the air, a shot is lost. */
export class ArrowPool {
  readonly #freeArrows: Arrow[] = [];

  constructor(parent: Entity, size: number) {
    for (let count = 0; count < size; count++)
      this.#freeArrows.push(new Arrow(parent, this.#freeArrows));
  }

  shoot(archer: Character, victim: Character): void {
    this.#freeArrows.pop()?.shoot(archer, victim);
  }
}
