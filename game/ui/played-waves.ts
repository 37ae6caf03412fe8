import { Entity } from 'knell';
import { HeroDied } from '../simulation/events.js';
import { Input } from '../simulation/player/input.js';
import { AutopilotChanged, WaveStarted } from '../simulation/player/state-events.js';
import { saveBestWave } from './best-wave.js';

/**
 * Counts the waves that the player, and not the autopilot, has played in one battle, and saves the
 * best count. A wave counts if the player is in control when it starts.
 */
export class PlayedWaves extends Entity {
  /** The wave that the battle has reached, whoever played. */
  reached = 0;
  count = 0;
  /** Whether the player has given any input before the hero's death. */
  playerTookPart = false;

  constructor(scene: Entity) {
    super(scene);
    this.subscriptions
      .on(Input, this.onInput)
      .on(WaveStarted, this.onWaveStarted)
      .on(HeroDied, this.destroy);
  }

  private onInput(): void {
    this.playerTookPart = true;
    // The first wave starts before most visitors have touched a key, so it is enough to join it.
    if (this.reached === 1) this.#setCount(1);
  }

  private onWaveStarted({ value }: WaveStarted): void {
    const autopilotWaves = this.reached - this.count;
    this.reached = value;
    if (!this.bus.retained(AutopilotChanged)?.value) this.#setCount(value - autopilotWaves);
  }

  #setCount(count: number): void {
    this.count = count;
    saveBestWave(count);
  }
}
