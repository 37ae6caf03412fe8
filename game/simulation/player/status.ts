/** What the HUD shows. What happens before the HUD is made is retained, for it to `replay`. */
import { GameEvent } from 'knell';
import type { Actor, Spell } from '../events.js';

export abstract class Status<Value> {
  readonly value: Value;

  constructor(value: Value) {
    this.value = value;
  }
}

/** What anyone may read of the hero. */
export interface HeroState extends Actor {
  /** From 0, just cast, to 1, ready. */
  charge(spell: Spell): number;
}

export class HeroArrived extends GameEvent('HeroArrived', Status<HeroState>) {}
export class KillsChanged extends GameEvent('KillsChanged', Status<number>) {}
export class LevelReached extends GameEvent('LevelReached', Status<number>) {}
export class WaveStarted extends GameEvent('WaveStarted', Status<number>) {}
export class WaveCleared extends GameEvent('WaveCleared', Status<number>) {}
export class AutopilotChanged extends GameEvent('AutopilotChanged', Status<boolean>) {}
