import { SubscriptionTable, Tick } from 'knell';
import { Character, type CharacterStats } from '../characters/character.js';
import { heroArmour } from '../characters/defences.js';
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
import { copyPoint, distance, type Point, ZERO_VECTOR } from '../geometry.js';
import { AreaProjectile } from '../world/projectiles.js';
import type { World } from '../world/world.js';
import { Cooldown } from './cooldown.js';
import { Cast, Steer } from './input.js';
import { LevelReached, type ReadonlyHero, type UpgradeRanks } from './state-events.js';

const COOLDOWN_MS = { fireball: 4000, freeze: 9000, sword: 250 };
const SWORD_REACH = 50;
/** The sword reaches a warlord from further away, because a warlord is larger than a soldier. */
const WARLORD_REACH = 85;
const AUTO_AIM_RANGE = 340;
/** A slam that misses the hero by less than this distance counts as dodged. */
const DODGE_DISTANCE = 70;

/**
 * The player's character. It follows `Steer` and `Cast` events, and uses its sword automatically.
 */
export class Hero extends Character<CharacterStats, World> implements ReadonlyHero {
  static readonly #handlers = new SubscriptionTable<Hero>()
    .on(Tick, this.prototype.onTick)
    .on(Steer, this.prototype.onSteer)
    .on(Cast, this.prototype.onCast)
    .on(Slam, this.prototype.onSlam)
    .on(LevelReached, this.prototype.onLevelReached);

  /** The direction in which the hero is walking. */
  direction = ZERO_VECTOR;
  ranks: UpgradeRanks = {};
  readonly cooldowns = {
    fireball: new Cooldown(this.aliveBag),
    freeze: new Cooldown(this.aliveBag),
    sword: new Cooldown(this.aliveBag),
    ward: new Cooldown(this.aliveBag),
  };
  #level = 1;

  constructor(world: World, position: Point) {
    super(world, { kind: 'hero', health: 900, speed: 190 }, 'blue', position);
    this.aliveBag.attach(heroArmour);
    this.actionBag.attach(Hero.#handlers);
  }

  charge(spell: Spell): number {
    return this.cooldowns[spell].progress;
  }

  /**
   * Casts a spell, unless its cooldown is running. Without `aim`, a fireball is aimed
   * automatically.
   */
  cast(spell: Spell, aim?: Point): void {
    if (!this.cooldowns[spell].tryStart(COOLDOWN_MS[spell])) return;
    if (spell === 'freeze') {
      this.bus.emit(new Frost({ center: copyPoint(this), radius: 260, source: this }));
      return;
    }
    aim = copyPoint(aim ?? this.#autoAim());
    this.launchFireball(aim, 130 + 5 * Math.min(this.#level, 12));
    this.bus.emit(new FireballThrown({ target: this, aim }));
  }

  /** Launches a fireball without using the cooldown. The Echo upgrade also calls this method. */
  launchFireball(center: Point, radius: number): void {
    new AreaProjectile(
      this.world,
      'fireball',
      this,
      new Explosion({ center, radius, source: this, maxChainLength: 8 }),
    );
  }

  protected override createDeathEvent(strike: Strike): Died {
    return new HeroDied({ target: this, strike });
  }

  /** Aims at a nearby warlord, or else at a group of enemies, or else straight ahead. */
  #autoAim(): Point {
    return (
      this.world.nearestWarlord(this, AUTO_AIM_RANGE) ??
      this.world.findEnemyCluster(this, AUTO_AIM_RANGE) ?? {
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
    if (!enemy || !this.cooldowns.sword.tryStart(COOLDOWN_MS.sword)) return;
    this.bus.emit(new Attacked({ target: this }));
    this.strike(enemy, 'blade', 40 + 5 * this.#level);
  }

  private onSteer({ direction }: Steer): void {
    this.direction = direction;
  }

  private onCast({ spell, aim }: Cast): void {
    this.cast(spell, aim);
  }

  private onSlam({ center, radius }: Slam): void {
    const missedBy = distance(this, center) - radius;
    if (missedBy > 0 && missedBy < DODGE_DISTANCE) this.bus.emit(new Dodged({ target: this }));
  }

  private onLevelReached({ value }: LevelReached): void {
    this.#level = value;
    if (value > 1) this.health.heal(this.health.max / 4);
  }
}
