/** What happens in a battle, and the read-only state that those events point to. */
import { CancelableEvent, DataEvent, GameEvent } from 'knell';
import type { Circle, Point } from './geometry.js';

export type Team = 'blue' | 'red' | 'wild';
export type Kind = 'paladin' | 'archer' | 'healer' | 'trebuchet' | 'sheep' | 'warlord' | 'hero';
export type Cause = 'blade' | 'arrow' | 'boulder' | 'fire' | 'poison' | 'slam' | 'thorns';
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

/** What anyone may read of a warlord's blow before it lands. */
export interface Threat extends Circle {
  /** Whether it stands still, as its warlord is frozen. */
  readonly held: boolean;
  /** From 0 to 1. */
  readonly progress: number;
}

/** Being an event's `target`, an actor can hear it with `onSelf`. */
type About = { target: Actor };

export class Spawned extends DataEvent('Spawned')<About> {}
export class Attacked extends DataEvent('Attacked')<About> {}
export class Blocked extends DataEvent('Blocked')<About> {}
export class Dodged extends DataEvent('Dodged')<About> {}
export class HealthChanged extends DataEvent('HealthChanged')<About> {}
export class Healed extends DataEvent('Healed')<About> {}
export class AilmentChanged extends DataEvent('AilmentChanged')<
  About & { ailment: Ailment; present: boolean }
> {}

/** A blow on its way. A shield may cancel it and armour may soften it, before it hurts. */
export class Strike extends DataEvent('Strike', CancelableEvent)<
  About & { source: Actor; cause: Cause; amount: number }
> {}
export class Hurt extends DataEvent('Hurt')<About & { strike: Strike }> {}
/** The base of every death, so one subscription hears them all. */
export class Died extends DataEvent('Died')<About & { strike: Strike }> {}
export class Wrecked extends GameEvent('Wrecked', Died) {}
export class HeroDied extends GameEvent('HeroDied', Died) {}

export class Launched extends DataEvent('Launched')<{ projectile: Projectile }> {}
export class FireballThrown extends DataEvent('FireballThrown')<About & { aim: Point }> {}
/** The threat is the target of `Destroyed` when it has landed, or its warlord has died. */
export class Threatened extends DataEvent('Threatened')<{ threat: Threat }> {}

/** Something that reaches all of the source's enemies within a circle. */
export class Burst extends DataEvent('Burst')<Circle & { source: Actor }> {}
export class Frost extends GameEvent('Frost', Burst) {}
export class Impact extends GameEvent('Impact', Burst) {}
export class Whirl extends DataEvent('Whirl', Burst)<{ amount: number }> {}
export class Slam extends DataEvent('Slam', Burst)<{ amount: number }> {}
/** As many as `links` more explosions may follow from it, one from another. */
export class Explosion extends DataEvent('Explosion', Burst)<{ links: number }> {}

/** The `sum` of where one team stands. A recording checks it, so one step out of place shows. */
export class Surveyed extends DataEvent('Surveyed')<{ sum: number }> {}
