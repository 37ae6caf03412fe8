import type { Recording } from 'knell/recording';
import { after } from 'knell/time';
import { recordBattle, SavedBattle } from './recordings/saved-battle.js';
import { Round, type RoundHost } from './round.js';
import { step } from './simulation/battle.js';
import { HeroDied } from './simulation/events.js';
import { nextSeed, type Settings } from './simulation/settings.js';
import { DeathScreen } from './ui/death-screen.js';
import { showNote } from './ui/dom.js';
import { setPaused } from './ui/pause-and-speed.js';
import { PlayedWaves } from './ui/played-waves.js';
import { UpgradeCards } from './ui/upgrade-cards.js';

/** How long the recording continues after the hero dies. */
const RECORD_AFTER_DEATH_MS = 1500;

/**
 * A round that the player plays. It adds the upgrade cards and the death screen, and records the
 * battle.
 */
export class LiveRound extends Round {
  readonly #recording: Recording;

  constructor(host: RoundHost, settings: Settings) {
    super(host, host, settings);
    this.subscriptions.add(host.loop.onStep(() => step(this.bus)));
    new UpgradeCards(this, host.loop);
    const waves = new PlayedWaves(this);
    new DeathScreen(this, waves, () => {
      setPaused(host.loop, false);
      host.restart({ seed: nextSeed(settings.seed) });
    });
    const recording = recordBattle(this.bus, settings, ({ message }) => showNote(message));
    this.#recording = recording;
    this.subscriptions.add(recording).once(HeroDied, () => {
      host.lastBattle.keep(recording, waves);
      after(this, RECORD_AFTER_DEATH_MS, () => recording.dispose());
    });
  }

  /** The recording of the battle up to now. */
  get battle(): SavedBattle {
    return new SavedBattle(this.#recording.text());
  }

  /** Ends the recording first, because it may be kept, and must not include the clean-up. */
  override destroy(): void {
    this.#recording.dispose();
    super.destroy();
  }
}
