import type { Recording } from 'knell/recording';
import { SavedBattle } from '../recordings/saved-battle.js';
import { byId, setText } from './dom.js';
import type { PlayedWaves } from './played-waves.js';

/** Keeps the last finished battle, so that it can be watched and saved after the next has begun. */
export class LastBattle {
  #recording: Recording | undefined;
  #playerTookPart = false;

  /** The battle. Its buttons are hidden until there is one. */
  get battle(): SavedBattle {
    return new SavedBattle(this.#recording!.text());
  }

  /**
   * Keeps a battle whose hero has died. The autopilot goes on playing while the player is away, so
   * a battle that it played alone never replaces one of the player's.
   */
  keep(recording: Recording, { playerTookPart, reached }: PlayedWaves): void {
    if (this.#playerTookPart && !playerTookPart) return;
    this.#recording = recording;
    this.#playerTookPart = playerTookPart;
    setText('last-title', `${playerTookPart ? 'Your last' : 'Last'} battle: wave ${reached}`);
    byId('last-battle').hidden = false;
  }
}
