/** What happens in a battle, and the read-only state that those events point to. */
import { CancelableEvent, GameEvent } from 'knell';
import type { Point } from './geometry.js';

export type Team = 'blue' | 'red' | 'wild';
export type Kind = 'paladin' | 'archer' | 'healer' | 'trebuchet' | 'sheep' | 'warlord' | 'hero';
export type Cause = 'blade' | 'arrow' | 'boulder' | 'fire' | 'poison';
export type Ailment = 'burning' | 'poisoned' | 'frozen';
export type Spell = 'fireball' | 'freeze';

/** What anyone may read of a character. */
export interface Actor extends Point {
  readonly kind: Kind;
  readonly team: Team;
  /** 1 for right, -1 for left. */
  readonly facing: number;
  readonly alive: boolean;
  readonly health: { readonly current: number; readonly max: number };
}

/** What anyone may read of something in the air. */
export interface Projectile {
  readonly kind: 'arrow' | 'boulder' | 'fireball';
  readonly from: Point;
  readonly to: Point;
  /** From 0 to 1. */
  readonly progress: number;
}

/** An event about one actor. Being its `target`, the actor can hear it with `onSelf`. */
abstract class About {
  readonly target: Actor;

  constructor(target: Actor) {
    this.target = target;
  }
}

export class Spawned extends GameEvent('Spawned', About) {}
export class Attacked extends GameEvent('Attacked', About) {}
export class Blocked extends GameEvent('Blocked', About) {}
export class HealthChanged extends GameEvent('HealthChanged', About) {}
export class Healed extends GameEvent('Healed', About) {}

/** A blow on its way. A shield may cancel it and armour may soften it, before it hurts. */
export class Strike extends GameEvent('Strike', CancelableEvent) {
  readonly target: Actor;
  readonly source: Actor;
  readonly cause: Cause;
  amount: number;

  constructor(target: Actor, source: Actor, cause: Cause, amount: number) {
    super();
    this.target = target;
    this.source = source;
    this.cause = cause;
    this.amount = amount;
  }
}

/** What a blow did to its target. */
abstract class Outcome extends About {
  readonly strike: Strike;

  constructor(strike: Strike) {
    super(strike.target);
    this.strike = strike;
  }
}

export class Hurt extends GameEvent('Hurt', Outcome) {}
/** The base of every death, so one subscription hears them all. */
export class Died extends GameEvent('Died', Outcome) {}
export class Wrecked extends GameEvent('Wrecked', Died) {}
export class HeroDied extends GameEvent('HeroDied', Died) {}

export class AilmentChanged extends GameEvent('AilmentChanged', About) {
  readonly ailment: Ailment;
  readonly present: boolean;

  constructor(target: Actor, ailment: Ailment, present: boolean) {
    super(target);
    this.ailment = ailment;
    this.present = present;
  }
}

export class Launched extends GameEvent('Launched') {
  readonly projectile: Projectile;

  constructor(projectile: Projectile) {
    super();
    this.projectile = projectile;
  }
}

/** Something that reaches all of the source's enemies within a circle. */
export abstract class Burst {
  readonly at: Point;
  readonly radius: number;
  readonly source: Actor;

  constructor(at: Point, radius: number, source: Actor) {
    this.at = { x: at.x, y: at.y };
    this.radius = radius;
    this.source = source;
  }
}

export class Frost extends GameEvent('Frost', Burst) {}
export class Impact extends GameEvent('Impact', Burst) {}

export class Explosion extends GameEvent('Explosion', Burst) {
  /** How many more explosions may follow from it, one from another. */
  readonly links: number;

  constructor(at: Point, radius: number, source: Actor, links: number) {
    super(at, radius, source);
    this.links = links;
  }
}
