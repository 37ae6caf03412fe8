import { SubscriptionTable, Tick } from 'knell';
import { Character } from '../characters/character.js';
import { plate } from '../characters/defences.js';
import {
  Attacked,
  type Died,
  Dodged,
  Explosion,
  FireballThrown,
  Frost,
  HeroDied,
  Slam,
  type Spell,
  type Strike,
} from '../events.js';
import { distance, placeOf, type Point, STILL } from '../geometry.js';
import { Lob } from '../world/projectiles.js';
import type { World } from '../world/world.js';
import { Cooldown } from './cooldown.js';
import { Cast, Steer } from './input.js';
import { type HeroState, LevelReached, type Ranks } from './status.js';

const COOLDOWN_MS = { fireball: 4000, freeze: 9000, sword: 250 };
const SWORD_REACH = 50;
/** A warlord is a larger mark than a soldier. */
const WARLORD_REACH = 85;
const AUTO_AIM_RANGE = 340;
/** A slam that misses by less than this was dodged. */
const CLOSE_CALL = 70;

export class Hero extends Character implements HeroState {
  static readonly #hears = new SubscriptionTable<Hero>()
    .on(Tick, this.prototype.onTick)
    .on(Steer, this.prototype.onSteer)
    .on(Cast, this.prototype.onCast)
    .on(Slam, this.prototype.onSlam)
    .on(LevelReached, this.prototype.onLevel);

  direction = STILL;
  ranks: Ranks = {};
  readonly cooldowns = {
    fireball: new Cooldown(this.life),
    freeze: new Cooldown(this.life),
    sword: new Cooldown(this.life),
    ward: new Cooldown(this.life),
  };
  #level = 1;

  constructor(world: World, at: Point) {
    super(world, { kind: 'hero', health: 900, speed: 190 }, 'blue', at);
    this.life.attach(plate);
    this.mind.attach(Hero.#hears);
  }

  charge(spell: Spell): number {
    return this.cooldowns[spell].charge;
  }

  cast(spell: Spell, aim?: Point): void {
    if (!this.cooldowns[spell].spend(COOLDOWN_MS[spell])) return;
    if (spell === 'freeze') {
      this.bus.emit(new Frost({ at: placeOf(this), radius: 260, source: this }));
      return;
    }
    aim = placeOf(aim ?? this.#bestAim());
    this.throwFire(aim, 130 + 5 * Math.min(this.#level, 12));
    this.bus.emit(new FireballThrown({ target: this, aim }));
  }

  throwFire(at: Point, radius: number): void {
    new Lob(this.world, 'fireball', this, new Explosion({ at, radius, source: this, links: 8 }));
  }

  protected override death(strike: Strike): Died {
    return new HeroDied({ target: this, strike });
  }

  #bestAim(): Point {
    return (
      this.world.nearestWarlord(this, AUTO_AIM_RANGE) ??
      this.world.thickestOfTheEnemy(this, AUTO_AIM_RANGE) ?? {
        x: this.x + this.facing * 200,
        y: this.y,
      }
    );
  }

  private onTick({ deltaMs }: Tick): void {
    const { world } = this;
    this.walk(this.direction.x, this.direction.y, deltaMs);
    const enemy =
      world.nearestWarlord(this, WARLORD_REACH) ?? world.nearestEnemy(this, SWORD_REACH);
    if (!enemy || !this.cooldowns.sword.spend(COOLDOWN_MS.sword)) return;
    this.bus.emit(new Attacked({ target: this }));
    this.strike(enemy, 'blade', 40 + 5 * this.#level);
  }

  private onSteer({ direction }: Steer): void {
    this.direction = direction;
  }

  private onCast({ spell, aim }: Cast): void {
    this.cast(spell, aim);
  }

  private onSlam({ at, radius }: Slam): void {
    const missedBy = distance(this, at) - radius;
    if (missedBy > 0 && missedBy < CLOSE_CALL) this.bus.emit(new Dodged({ target: this }));
  }

  private onLevel({ value }: LevelReached): void {
    this.#level = value;
    if (value > 1) this.health.heal(this.health.max / 4);
  }
}
