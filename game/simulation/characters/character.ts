import { Entity, type SubscriptionBag, SubscriptionTable } from 'knell';
import {
  type Actor,
  type Ailment,
  type Cause,
  Died,
  type Kind,
  Strike,
  type Team,
} from '../events.js';
import { clamp, length, type Point } from '../geometry.js';
import type { World } from '../world/world.js';
import { Health, type Mortal } from './health.js';

/** What all of a kind have in common. */
export interface Traits {
  readonly kind: Kind;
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
export abstract class Character<Own extends Traits = Traits> extends Entity implements Mortal {
  static readonly #hears = new SubscriptionTable<Character>().onSelf(
    Strike,
    this.prototype.onStrike,
  );

  readonly world: World;
  readonly traits: Own;
  readonly kind: Kind;
  readonly team: Team;
  readonly health: Health;
  readonly life: SubscriptionBag<this> = this.subscriptions.child();
  readonly mind: SubscriptionBag<this> = this.life.child();
  readonly afflictions = new Map<Ailment, { prolong(): void }>();
  x: number;
  y: number;
  facing = 1;

  constructor(world: World, traits: Own, team: Team, at: Point) {
    super(world);
    this.world = world;
    this.traits = traits;
    this.kind = traits.kind;
    this.team = team;
    this.health = new Health(this, traits.health);
    this.x = at.x;
    this.y = at.y;
    this.life.attach(Character.#hears);
  }

  get alive(): boolean {
    return !this.life.disposed;
  }

  die(strike: Strike): void {
    this.life.dispose();
    this.bus.emit(this.death(strike));
  }

  protected death(strike: Strike): Died {
    return new Died({ target: this, strike });
  }

  /** Returns `false` if the blow was blocked. */
  strike(target: Actor, cause: Cause, amount: number): boolean {
    return this.bus.emit(new Strike({ target, source: this, cause, amount }));
  }

  /** Walks in a direction, which may have any length. */
  walk(x: number, y: number, deltaMs: number): void {
    const stride = (this.traits.speed * deltaMs) / 1000 / (length(x, y) || 1);
    const { width, height } = this.world.field;
    this.x = clamp(this.x + x * stride, 0, width);
    this.y = clamp(this.y + y * stride, 0, height);
    if (x !== 0) this.facing = Math.sign(x);
  }

  private onStrike(strike: Strike): void {
    this.health.damage(strike);
  }
}
