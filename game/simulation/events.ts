/**
 * The events of a battle, and the read-only types of the objects that they refer to.
 *
 * Saved battles store checksums of `Surveyed`, `Strike`, `Died` and its subclasses. A checksum
 * includes the names of the event and its fields, so renaming them breaks every saved battle.
 */
import { CancelableEvent, DataEvent, GameEvent } from 'knell';
import type { Circle, Point } from './geometry.js';

/** The hero is on the blue team, the warlords are on the red team, and sheep are wild. */
export type Team = 'blue' | 'red' | 'wild';
export type CharacterKind =
  'paladin' | 'archer' | 'healer' | 'trebuchet' | 'sheep' | 'warlord' | 'hero';
export type DamageCause = 'blade' | 'arrow' | 'boulder' | 'fire' | 'poison' | 'slam' | 'thorns';
export type StatusEffectKind = 'burning' | 'poisoned' | 'frozen';
export type Spell = 'fireball' | 'freeze';

/** The part of a character that listeners, such as the renderers and the HUD, may read. */
export interface ReadonlyCharacter extends Point {
  readonly kind: CharacterKind;
  readonly team: Team;
  /** 1 if the character faces right, and -1 if it faces left. */
  readonly facing: number;
  readonly alive: boolean;
  readonly health: { readonly current: number; readonly max: number };
}

/** The part of a projectile that listeners may read. */
export interface ReadonlyProjectile {
  readonly kind: 'arrow' | 'boulder' | 'fireball';
  readonly from: Point;
  readonly to: Point;
  /** The fraction of the flight that is complete, from 0 to 1. */
  readonly progress: number;
}

/** The circle that a warlord's slam is about to hit. The player sees it as a red ring. */
export interface DangerZone extends Circle {
  /** Whether the countdown to the slam is paused, because the warlord is frozen. */
  readonly paused: boolean;
  /** The fraction of the countdown that has passed, from 0 to 1. */
  readonly progress: number;
}

/**
 * `target` is the character that an event is about. That character can receive the event with
 * `onSelf`, and any other listener with the `target` option.
 */
type CharacterFields = { target: ReadonlyCharacter };

/** The target has been added to the world. */
export class Spawned extends DataEvent('Spawned')<CharacterFields> {}
/** The target has just attacked or healed someone. It is the one that acted, not the victim. */
export class Attacked extends DataEvent('Attacked')<CharacterFields> {}
/** The target has blocked a strike. */
export class Blocked extends DataEvent('Blocked')<CharacterFields> {}
/** A slam has narrowly missed the target. */
export class Dodged extends DataEvent('Dodged')<CharacterFields> {}
export class HealthChanged extends DataEvent('HealthChanged')<CharacterFields> {}
export class Healed extends DataEvent('Healed')<CharacterFields> {}
/** A status effect on the target has started (`active` is true) or ended. */
export class StatusEffectChanged extends DataEvent('StatusEffectChanged')<
  CharacterFields & { effect: StatusEffectKind; active: boolean }
> {}

/**
 * An attempt to damage the target. Before the damage is applied, a handler with a higher priority
 * may cancel the strike (a shield) or reduce its `amount` (armour).
 */
export class Strike extends DataEvent('Strike', CancelableEvent)<
  CharacterFields & { source: ReadonlyCharacter; cause: DamageCause; amount: number }
> {}
/** The target has lost health because of `strike`. */
export class Hurt extends DataEvent('Hurt')<CharacterFields & { strike: Strike }> {}
/** The target has died. This is the base class of all deaths, so its listeners receive them all. */
export class Died extends DataEvent('Died')<CharacterFields & { strike: Strike }> {}
/** The death of a trebuchet. */
export class Wrecked extends GameEvent('Wrecked', Died) {}
export class HeroDied extends GameEvent('HeroDied', Died) {}

export class ProjectileLaunched extends DataEvent('ProjectileLaunched')<{
  projectile: ReadonlyProjectile;
}> {}
/** The target, which is the hero, has cast a fireball at `aim`. */
export class FireballThrown extends DataEvent('FireballThrown')<CharacterFields & { aim: Point }> {}
/**
 * A warlord has started a slam. When the slam lands or the warlord dies, a `Destroyed` event is
 * emitted with the zone as its target.
 */
export class DangerZoneAdded extends DataEvent('DangerZoneAdded')<{ zone: DangerZone }> {}

/** The base class of the events that affect everyone in a circle, except the source's own team. */
export class AreaEffect extends DataEvent('AreaEffect')<Circle & { source: ReadonlyCharacter }> {}
/** The hero's freeze spell. */
export class Frost extends GameEvent('Frost', AreaEffect) {}
export class BoulderImpact extends GameEvent('BoulderImpact', AreaEffect) {}
export class WhirlwindAttack extends DataEvent('WhirlwindAttack', AreaEffect)<{ amount: number }> {}
/** A warlord's attack, which deals `amount` damage. */
export class Slam extends DataEvent('Slam', AreaEffect)<{ amount: number }> {}
/**
 * An explosion can make its victims explode too. `maxChainLength` is the largest number of
 * explosions that may follow this one, each caused by the one before it.
 */
export class Explosion extends DataEvent('Explosion', AreaEffect)<{ maxChainLength: number }> {}

/**
 * Reports the sum of the coordinates of one team's characters, once a step. It exists so that a
 * recording's checksum covers positions: if any character is out of place, the playback differs.
 */
export class Surveyed extends DataEvent('Surveyed')<{ sum: number }> {}
