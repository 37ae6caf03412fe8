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

export interface CharacterWorld extends Entity {
  readonly field: Field;
  readonly random: Random;
}

/** What all of a kind have in common. */
export interface CharacterStats {
  readonly kind: CharacterKind;
  readonly health: number;
  /** In units a second. */
  readonly speed: number;
}

/**
 * Anything that can be hurt and die. It has three bags, one inside another:
 *
 *   subscriptions   ends when the corpse is buried
 *   └─ life         ends at death, and with it every affliction
 *      └─ mind      is disabled while it is frozen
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

  protected createDeathEvent(strike: Strike): Died {
    return new Died({ target: this, strike });
  }

  /** Returns `false` if the blow was blocked. */
  strike(target: ReadonlyCharacter, cause: DamageCause, amount: number): boolean {
    return this.bus.emit(new Strike({ target, source: this, cause, amount }));
  }

  /** Walks in a direction, which may have any length. */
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
