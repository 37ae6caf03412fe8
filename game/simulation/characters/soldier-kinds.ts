/**
 * The four kinds of soldier. All soldiers of a kind share one stats object and its handler table.
 */
import { SubscriptionTable } from 'knell';
import { BoulderImpact, type Died, Hurt, Strike, type Team, Wrecked } from '../events.js';
import { copyPoint, type Point } from '../geometry.js';
import { AreaProjectile } from '../world/projectiles.js';
import type { World } from '../world/world.js';
import type { Character } from './character.js';
import { blockWithShield, paladinArmour, stepAwayFromAttacker } from './defences.js';
import { Soldier, type SoldierStats } from './soldier.js';

const noHandlers = new SubscriptionTable<Soldier>();
const retreatWhenHurt = noHandlers.onSelf(Hurt, stepAwayFromAttacker);

/** Fights with a sword, and has armour and a shield. */
export class Paladin extends Soldier {
  static readonly #stats: SoldierStats = {
    kind: 'paladin',
    health: 110,
    speed: 120,
    reach: 44,
    restMs: 300,
    // A paladin can only block while it rests between attacks.
    restingHandlers: noHandlers.onSelf(Strike, blockWithShield, { priority: 2 }),
  };

  constructor(world: World, team: Team, position: Point) {
    super(world, Paladin.#stats, team, position);
    this.aliveBag.attach(paladinArmour);
  }

  protected act(enemy: Character): void {
    this.strike(enemy, 'blade', 13);
  }
}

/** Shoots arrows, which may poison the enemy. */
export class Archer extends Soldier {
  static readonly #stats: SoldierStats = {
    kind: 'archer',
    health: 55,
    speed: 100,
    reach: 250,
    restMs: 480,
    restingHandlers: retreatWhenHurt,
  };

  constructor(world: World, team: Team, position: Point) {
    super(world, Archer.#stats, team, position);
  }

  protected act(enemy: Character): void {
    this.world.arrowPool.shoot(this, enemy);
  }
}

/** Heals the nearest wounded ally instead of attacking. */
export class Healer extends Soldier {
  static readonly #stats: SoldierStats = {
    kind: 'healer',
    health: 50,
    speed: 90,
    reach: 150,
    restMs: 600,
    restingHandlers: retreatWhenHurt,
  };

  constructor(world: World, team: Team, position: Point) {
    super(world, Healer.#stats, team, position);
  }

  protected act(ally: Character): void {
    ally.health.heal(16);
  }

  protected override findTarget(): Character | undefined {
    return this.world.nearestWoundedAlly(this, this.stats.reach);
  }
}

/** Throws boulders, which damage every enemy in a small area. */
export class Trebuchet extends Soldier {
  static readonly #stats: SoldierStats = {
    kind: 'trebuchet',
    health: 150,
    speed: 25,
    reach: 380,
    restMs: 3200,
    restingHandlers: noHandlers,
  };

  constructor(world: World, team: Team, position: Point) {
    super(world, Trebuchet.#stats, team, position);
  }

  protected act(enemy: Character): void {
    const impact = new BoulderImpact({ center: copyPoint(enemy), radius: 42, source: this });
    new AreaProjectile(this.world, 'boulder', this, impact);
  }

  protected override createDeathEvent(strike: Strike): Died {
    return new Wrecked({ target: this, strike });
  }
}
