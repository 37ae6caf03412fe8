/** The kinds of soldier. All of a kind share one object of traits, and the tables in it. */
import { SubscriptionTable } from 'knell';
import { type Died, Hurt, Impact, Strike, type Team, Wrecked } from '../events.js';
import type { Point } from '../geometry.js';
import { Lob } from '../world/projectiles.js';
import type { World } from '../world/world.js';
import type { Character } from './character.js';
import { armour, block, flinch } from './defences.js';
import { Soldier, type SoldierTraits } from './soldier.js';

const unguarded = new SubscriptionTable<Soldier>();
const skittish = unguarded.onSelf(Hurt, flinch);

export class Paladin extends Soldier {
  static readonly #traits: SoldierTraits = {
    kind: 'paladin',
    health: 110,
    speed: 120,
    reach: 44,
    restMs: 300,
    // Its shield is up between blows.
    resting: unguarded.onSelf(Strike, block, { priority: 2 }),
  };

  constructor(world: World, team: Team, at: Point) {
    super(world, Paladin.#traits, team, at);
    this.life.attach(armour);
  }

  protected act(enemy: Character): void {
    this.bus.emit(new Strike(enemy, this, 'blade', 13));
  }
}

export class Archer extends Soldier {
  static readonly #traits: SoldierTraits = {
    kind: 'archer',
    health: 55,
    speed: 100,
    reach: 250,
    restMs: 480,
    resting: skittish,
  };

  constructor(world: World, team: Team, at: Point) {
    super(world, Archer.#traits, team, at);
  }

  protected act(enemy: Character): void {
    this.world.quiver.shoot(this, enemy);
  }
}

export class Healer extends Soldier {
  static readonly #traits: SoldierTraits = {
    kind: 'healer',
    health: 50,
    speed: 90,
    reach: 150,
    restMs: 600,
    resting: skittish,
  };

  constructor(world: World, team: Team, at: Point) {
    super(world, Healer.#traits, team, at);
  }

  protected act(friend: Character): void {
    friend.health.heal(16);
  }

  protected override pickMark(): Character | undefined {
    return this.world.nearestWounded(this, this.traits.reach);
  }
}

export class Trebuchet extends Soldier {
  static readonly #traits: SoldierTraits = {
    kind: 'trebuchet',
    health: 150,
    speed: 25,
    reach: 380,
    restMs: 3200,
    resting: unguarded,
  };

  constructor(world: World, team: Team, at: Point) {
    super(world, Trebuchet.#traits, team, at);
  }

  protected act(enemy: Character): void {
    new Lob(this.world, 'boulder', this, new Impact(enemy, 42, this));
  }

  protected override death(strike: Strike): Died {
    return new Wrecked(strike);
  }
}

/** The enemy of a wave. It hunts the hero, and each wave's hits harder. */
export class Warlord extends Soldier {
  static readonly #traits: SoldierTraits = {
    kind: 'warlord',
    health: 800,
    speed: 125,
    reach: 60,
    restMs: 700,
    resting: unguarded,
  };

  readonly #prey: Character;
  readonly #wave: number;

  constructor(world: World, at: Point, prey: Character, wave: number) {
    super(world, Warlord.#traits, 'red', at);
    this.#prey = prey;
    this.#wave = wave;
    this.life.onSelf(Strike, this.shrugOff, { priority: 1 });
  }

  protected act(enemy: Character): void {
    this.bus.emit(new Strike(enemy, this, 'blade', 50 + 10 * this.#wave));
  }

  protected override pickMark(): Character | undefined {
    return this.#prey.alive ? this.#prey : super.pickMark();
  }

  /** Only the hero does it much harm. */
  private shrugOff(strike: Strike): void {
    if (strike.source !== this.#prey) strike.amount /= 8;
  }
}
