import { Entity } from 'knell';
import { Died } from '../events.js';
import { KillsChanged, LevelReached } from './status.js';

/** Counts the hero's kills and awards levels. Neither the hero nor the dying know that it exists. */
export class Score extends Entity {
  #kills = 0;
  #level = 1;

  constructor(scene: Entity) {
    super(scene);
    this.subscriptions.on(Died, this.onKill, {
      filter: ({ strike }) => strike.source.kind === 'hero',
    });
    this.bus.retain(new KillsChanged(0));
    this.bus.retain(new LevelReached(1));
  }

  private onKill(): void {
    this.bus.retain(new KillsChanged(++this.#kills));
    if (this.#kills >= 120 * this.#level ** 1.5) this.bus.retain(new LevelReached(++this.#level));
  }
}
