import { SubscriptionTable, Tick } from 'knell';
import { Character } from '../characters/character.js';
import { armour } from '../characters/defences.js';
import { Attacked, type Died, Explosion, Frost, HeroDied, type Spell, Strike } from '../events.js';
import { type Point, STILL } from '../geometry.js';
import { Lob } from '../world/projectiles.js';
import type { World } from '../world/world.js';
import { Cast, Steer } from './input.js';
import { type HeroState, LevelReached } from './status.js';

const COOLDOWN_MS = { fireball: 4000, freeze: 7000, sword: 250 };
const SWORD_REACH = 50;
const AUTO_AIM_RANGE = 340;

export class Hero extends Character implements HeroState {
  static readonly #hears = new SubscriptionTable<Hero>()
    .on(Tick, this.prototype.onTick)
    .on(Steer, this.prototype.onSteer)
    .on(Cast, this.prototype.onCast)
    .on(LevelReached, this.prototype.onLevel);

  direction = STILL;
  readonly #readyAt = { fireball: 0, freeze: 0, sword: 0 };
  #level = 1;

  constructor(world: World, at: Point) {
    super(world, { kind: 'hero', health: 900, speed: 190 }, 'blue', at);
    this.life.attach(armour);
    this.mind.attach(Hero.#hears);
  }

  charge(spell: Spell): number {
    return Math.min(1, 1 - (this.#readyAt[spell] - this.world.timeMs) / COOLDOWN_MS[spell]);
  }

  cast(spell: Spell, aim?: Point): void {
    if (!this.#spend(spell)) return;
    if (spell === 'freeze') {
      this.bus.emit(new Frost(this, 260, this));
      return;
    }
    aim ??= this.world.thickestOfTheEnemy(this, AUTO_AIM_RANGE);
    aim ??= { x: this.x + this.facing * 200, y: this.y };
    const radius = 130 + 5 * Math.min(this.#level, 12);
    new Lob(this.world, 'fireball', this, new Explosion(aim, radius, this, 8));
  }

  protected override death(strike: Strike): Died {
    return new HeroDied(strike);
  }

  /** Starts a cooldown, if the last one is over. */
  #spend(power: keyof typeof COOLDOWN_MS): boolean {
    const ready = this.world.timeMs >= this.#readyAt[power];
    if (ready) this.#readyAt[power] = this.world.timeMs + COOLDOWN_MS[power];
    return ready;
  }

  private onTick({ deltaMs }: Tick): void {
    this.walk(this.direction.x, this.direction.y, deltaMs);
    const enemy = this.world.nearestEnemy(this, SWORD_REACH);
    if (!enemy || !this.#spend('sword')) return;
    this.bus.emit(new Attacked(this));
    this.bus.emit(new Strike(enemy, this, 'blade', 40 + 5 * this.#level));
  }

  private onSteer({ direction }: Steer): void {
    this.direction = direction;
  }

  private onCast({ spell, aim }: Cast): void {
    this.cast(spell, aim);
  }

  private onLevel({ value }: LevelReached): void {
    this.#level = value;
    this.health.heal(this.health.max / 4);
  }
}
