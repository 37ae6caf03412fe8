import { Entity, type SubscriptionBag, SubscriptionTable } from 'knell';
import {
  type CharacterKind,
  type DamageCause,
  Died,
  type ReadonlyCharacter,
  type StatusEffectKind,
  Strike,
  type Team,
} from '../events.js';
import { clamp, length, type Point } from '../geometry.js';
import type { Random } from '../random.js';
import type { Field } from '../world/field.js';
import { Health, type HealthOwner } from './health.js';

/**
 * The part of `World` that every character needs. `World` imports `Character`, so this file uses an
 * interface to avoid an import cycle.
 */
export interface CharacterWorld extends Entity {
  readonly field: Field;
  readonly random: Random;
}

/** The values that all characters of one kind share. */
export interface CharacterStats {
  readonly kind: CharacterKind;
  /** The maximum health. */
  readonly health: number;
  /** The walking speed, in field units per second. */
  readonly speed: number;
}

/**
 * The base class of everything that can be hurt and die. A character has three nested bags:
 *
 *    subscriptions     is disposed when the dead character is removed from the field
 *    └─ aliveBag       is disposed at death, which also ends all status effects
 *       └─ actionBag   holds its movement and attacks, and is disabled while it is frozen
 */
export abstract class Character<
  Stats extends CharacterStats = CharacterStats,
  WorldType extends CharacterWorld = CharacterWorld,
>
  extends Entity
  implements HealthOwner
{
  static readonly #handlers = new SubscriptionTable<Character>().onSelf(
    Strike,
    this.prototype.onStrike,
  );

  readonly world: WorldType;
  readonly stats: Stats;
  readonly kind: CharacterKind;
  readonly team: Team;
  readonly health: Health;
  readonly aliveBag: SubscriptionBag<this> = this.subscriptions.child();
  readonly actionBag: SubscriptionBag<this> = this.aliveBag.child();
  /** The active status effects. Each `StatusEffect` adds itself here, and removes itself. */
  readonly statusEffects = new Map<StatusEffectKind, { restartTimer(): void }>();
  x: number;
  y: number;
  facing = 1;

  constructor(world: WorldType, stats: Stats, team: Team, position: Point) {
    super(world);
    this.world = world;
    this.stats = stats;
    this.kind = stats.kind;
    this.team = team;
    this.health = new Health(this, stats.health);
    this.x = position.x;
    this.y = position.y;
    this.aliveBag.attach(Character.#handlers);
  }

  get alive(): boolean {
    return !this.aliveBag.disposed;
  }

  die(strike: Strike): void {
    this.aliveBag.dispose();
    this.bus.emit(this.createDeathEvent(strike));
  }

  /** A subclass can override this method to emit its own subclass of `Died`. */
  protected createDeathEvent(strike: Strike): Died {
    return new Died({ target: this, strike });
  }

  /** Attacks `target`. Returns `false` if the strike was blocked. */
  strike(target: ReadonlyCharacter, cause: DamageCause, amount: number): boolean {
    return this.bus.emit(new Strike({ target, source: this, cause, amount }));
  }

  /**
   * Walks for `deltaMs` in the direction (`x`, `y`), which does not need to be normalized. The
   * character stops at the edge of the field.
   */
  walk(x: number, y: number, deltaMs: number): void {
    const scale = (this.stats.speed * deltaMs) / 1000 / (length(x, y) || 1);
    const { width, height } = this.world.field;
    this.x = clamp(this.x + x * scale, 0, width);
    this.y = clamp(this.y + y * scale, 0, height);
    if (x !== 0) this.facing = Math.sign(x);
  }

  private onStrike(strike: Strike): void {
    this.health.damage(strike);
  }
}
