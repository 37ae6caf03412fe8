/** The kinds of soldier. All of a kind share one object of traits, and the tables in it. */
import { SubscriptionTable } from 'knell';
import { type Died, Hurt, Impact, Strike, type Team, Wrecked } from '../events.js';
import { placeOf, type Point } from '../geometry.js';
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
    this.strike(enemy, 'blade', 13);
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
    const impact = new Impact({ at: placeOf(enemy), radius: 42, source: this });
    new Lob(this.world, 'boulder', this, impact);
  }

  protected override death(strike: Strike): Died {
    return new Wrecked({ target: this, strike });
  }
}
