/**
 * Events that describe the current state of the battle. They are emitted with `bus.retain`, so a
 * listener that is created later, such as the HUD, can get the latest ones with the `replay`
 * option.
 */
import { DataEvent, GameEvent } from 'knell';
import type { ReadonlyCharacter, Spell } from '../events.js';

export type Upgrade =
  | 'lifeSteal'
  | 'thorns'
  | 'volatile'
  | 'shatter'
  | 'echo'
  | 'bravado'
  | 'whirlwind'
  | 'ward'
  | 'haste';

/** The rank of each upgrade, which is the number of times that it has been chosen. */
export type UpgradeRanks = Readonly<Partial<Record<Upgrade, number>>>;

/** The part of the hero that listeners may read. */
export interface ReadonlyHero extends ReadonlyCharacter {
  /** Returns 0 when the spell has just been cast, rising to 1 when it is ready. */
  charge(spell: Spell): number;
}

/** The base class of the events below, so that one `bus.release` call clears them all. */
export class StateEvent extends GameEvent('StateEvent') {}

export class HeroSpawned extends DataEvent('HeroSpawned', StateEvent)<{ value: ReadonlyHero }> {}
/** `value` is true while the autopilot controls the hero. */
export class AutopilotChanged extends DataEvent('AutopilotChanged', StateEvent)<{
  value: boolean;
}> {}
/**
 * `toNextLevel` is the progress towards the next level, from 0 to 1. The checksums in saved battles
 * include the names of this event and its fields, so do not rename them.
 */
export class Scored extends DataEvent('Scored', StateEvent)<{
  kills: number;
  toNextLevel: number;
}> {}
export class LevelReached extends DataEvent('LevelReached', StateEvent)<{ value: number }> {}
export class WaveStarted extends DataEvent('WaveStarted', StateEvent)<{ value: number }> {}
export class WaveCleared extends DataEvent('WaveCleared', StateEvent)<{ value: number }> {}
/**
 * `upgrades` holds the three upgrades on offer, or is empty if there is no offer. `ranks` holds the
 * ranks of the upgrades that the hero already has.
 */
export class UpgradesOffered extends DataEvent('UpgradesOffered', StateEvent)<{
  upgrades: readonly Upgrade[];
  ranks: UpgradeRanks;
}> {}
