/** What happens in a battle, and the read-only state that those events point to. */
import { CancelableEvent, DataEvent, GameEvent } from 'knell';
import type { Circle, Point } from './geometry.js';

export type Team = 'blue' | 'red' | 'wild';
export type CharacterKind =
  'paladin' | 'archer' | 'healer' | 'trebuchet' | 'sheep' | 'warlord' | 'hero';
export type DamageCause = 'blade' | 'arrow' | 'boulder' | 'fire' | 'poison' | 'slam' | 'thorns';
export type StatusEffectKind = 'burning' | 'poisoned' | 'frozen';
export type Spell = 'fireball' | 'freeze';

/** What anyone may read of a character. */
export interface ReadonlyCharacter extends Point {
  readonly kind: CharacterKind;
  readonly team: Team;
  /** 1 for right, -1 for left. */
  readonly facing: number;
  readonly alive: boolean;
  readonly health: { readonly current: number; readonly max: number };
}

/** What anyone may read of something in the air. */
export interface ReadonlyProjectile {
  readonly kind: 'arrow' | 'boulder' | 'fireball';
  readonly from: Point;
  readonly to: Point;
  /** From 0 to 1. */
  readonly progress: number;
}

/** What anyone may read of a warlord's blow before it lands. */
export interface DangerZone extends Circle {
  /** Whether it stands still, as its warlord is frozen. */
  readonly paused: boolean;
  /** From 0 to 1. */
  readonly progress: number;
}

/** Being an event's `target`, an actor can hear it with `onSelf`. */
type CharacterFields = { target: ReadonlyCharacter };

export class Spawned extends DataEvent('Spawned')<CharacterFields> {}
export class Attacked extends DataEvent('Attacked')<CharacterFields> {}
export class Blocked extends DataEvent('Blocked')<CharacterFields> {}
export class Dodged extends DataEvent('Dodged')<CharacterFields> {}
export class HealthChanged extends DataEvent('HealthChanged')<CharacterFields> {}
export class Healed extends DataEvent('Healed')<CharacterFields> {}
export class StatusEffectChanged extends DataEvent('StatusEffectChanged')<
  CharacterFields & { effect: StatusEffectKind; active: boolean }
> {}

/** A blow on its way. A shield may cancel it and armour may soften it, before it hurts. */
export class Strike extends DataEvent('Strike', CancelableEvent)<
  CharacterFields & { source: ReadonlyCharacter; cause: DamageCause; amount: number }
> {}
export class Hurt extends DataEvent('Hurt')<CharacterFields & { strike: Strike }> {}
/** The base of every death, so one subscription hears them all. */
export class Died extends DataEvent('Died')<CharacterFields & { strike: Strike }> {}
export class Wrecked extends GameEvent('Wrecked', Died) {}
export class HeroDied extends GameEvent('HeroDied', Died) {}

export class ProjectileLaunched extends DataEvent('ProjectileLaunched')<{
  projectile: ReadonlyProjectile;
}> {}
export class FireballThrown extends DataEvent('FireballThrown')<CharacterFields & { aim: Point }> {}
/** The threat is the target of `Destroyed` when it has landed, or its warlord has died. */
export class DangerZoneAdded extends DataEvent('DangerZoneAdded')<{ zone: DangerZone }> {}

/** Something that reaches all of the source's enemies within a circle. */
export class AreaEffect extends DataEvent('AreaEffect')<Circle & { source: ReadonlyCharacter }> {}
export class Frost extends GameEvent('Frost', AreaEffect) {}
export class BoulderImpact extends GameEvent('BoulderImpact', AreaEffect) {}
export class WhirlwindAttack extends DataEvent('WhirlwindAttack', AreaEffect)<{ amount: number }> {}
export class Slam extends DataEvent('Slam', AreaEffect)<{ amount: number }> {}
/** As many as `links` more explosions may follow from it, one from another. */
export class Explosion extends DataEvent('Explosion', AreaEffect)<{ maxChainLength: number }> {}

/** The `sum` of where one team stands. A recording checks it, so one step out of place shows. */
export class Surveyed extends DataEvent('Surveyed')<{ sum: number }> {}
