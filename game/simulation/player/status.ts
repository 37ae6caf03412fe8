/** What the HUD shows. Each is retained, for a HUD that is made later to `replay`. */
import { DataEvent, GameEvent } from 'knell';
import type { Actor, Spell } from '../events.js';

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
export type Ranks = Readonly<Partial<Record<Upgrade, number>>>;

/** What anyone may read of the hero. */
export interface HeroState extends Actor {
  /** From 0, just cast, to 1, ready. */
  charge(spell: Spell): number;
}

export class Status extends GameEvent('Status') {}

export class HeroArrived extends DataEvent('HeroArrived', Status)<{ value: HeroState }> {}
export class AutopilotChanged extends DataEvent('AutopilotChanged', Status)<{ value: boolean }> {}
/** `toNextLevel` runs from 0 to 1. */
export class Scored extends DataEvent('Scored', Status)<{ kills: number; toNextLevel: number }> {}
export class LevelReached extends DataEvent('LevelReached', Status)<{ value: number }> {}
export class WaveStarted extends DataEvent('WaveStarted', Status)<{ value: number }> {}
export class WaveCleared extends DataEvent('WaveCleared', Status)<{ value: number }> {}
/** Three `upgrades` to choose from, or none, and the `ranks` of those that the hero has. */
export class Offered extends DataEvent('Offered', Status)<{
  upgrades: readonly Upgrade[];
  ranks: Ranks;
}> {}
