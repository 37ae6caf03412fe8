import type { Recording } from 'knell/recording';
import { after } from 'knell/time';
import { recordBattle, SavedBattle } from './recordings/saved-battle.js';
import { Round, type Venue } from './round.js';
import { HeroDied } from './simulation/events.js';
import { nextSeed, type Settings } from './simulation/settings.js';
import { Cards } from './ui/cards.js';
import { DeathScreen } from './ui/death-screen.js';
import { showNote } from './ui/page.js';

/** How long the recording goes on after the hero's death. */
const EPILOGUE_MS = 1500;

/** A round that the player plays, and which is recorded. */
export class LiveRound extends Round {
  readonly #recording: Recording;

  constructor(venue: Venue, settings: Settings) {
    super(venue, venue, settings);
    new Cards(this, (choosing) => venue.loop.hold('choosing', choosing));
    new DeathScreen(this, () => venue.restart({ seed: nextSeed(settings.seed) }));
    const recording = recordBattle(this.bus, settings, ({ message }) => showNote(message));
    this.#recording = recording;
    this.subscriptions
      .add(recording)
      .once(HeroDied, () => after(this, EPILOGUE_MS, () => recording.dispose()));
  }

  /** All of it so far. */
  get battle(): SavedBattle {
    return new SavedBattle(this.#recording.text());
  }
}
