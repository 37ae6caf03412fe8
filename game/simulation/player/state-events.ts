/** What the HUD shows. Each is retained, for a HUD that is made later to `replay`. */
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

/** How many times each upgrade has been taken. */
export type UpgradeRanks = Readonly<Partial<Record<Upgrade, number>>>;

/** What anyone may read of the hero. */
export interface ReadonlyHero extends ReadonlyCharacter {
  /** From 0, just cast, to 1, ready. */
  charge(spell: Spell): number;
}

export class StateEvent extends GameEvent('StateEvent') {}

export class HeroSpawned extends DataEvent('HeroSpawned', StateEvent)<{ value: ReadonlyHero }> {}
export class AutopilotChanged extends DataEvent('AutopilotChanged', StateEvent)<{
  value: boolean;
}> {}
/** `toNextLevel` runs from 0 to 1. */
export class Scored extends DataEvent('Scored', StateEvent)<{
  kills: number;
  toNextLevel: number;
}> {}
export class LevelReached extends DataEvent('LevelReached', StateEvent)<{ value: number }> {}
export class WaveStarted extends DataEvent('WaveStarted', StateEvent)<{ value: number }> {}
export class WaveCleared extends DataEvent('WaveCleared', StateEvent)<{ value: number }> {}
/** Three `upgrades` to choose from, or none, and the `ranks` of those that the hero has. */
export class UpgradesOffered extends DataEvent('UpgradesOffered', StateEvent)<{
  upgrades: readonly Upgrade[];
  ranks: UpgradeRanks;
}> {}
