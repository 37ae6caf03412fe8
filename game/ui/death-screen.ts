import { Entity } from 'knell';
import { HeroDied } from '../simulation/events.js';
import { Input } from '../simulation/player/input.js';
import {
  AutopilotChanged,
  LevelReached,
  Scored,
  WaveStarted,
} from '../simulation/player/state-events.js';
import { loadBestWave, saveBestWave } from './best-wave.js';
import { byId, focusBattle, setText } from './dom.js';

/**
 * The screen that is shown from the hero's death until the scene is destroyed. This class also
 * saves the best wave, counting only the waves in which the player took part.
 */
export class DeathScreen extends Entity {
  readonly #previousBest = loadBestWave();
  readonly #startNextBattle: () => void;
  #playerTookPart = false;

  constructor(scene: Entity, startNextBattle: () => void) {
    super(scene);
    this.#startNextBattle = startNextBattle;
    this.subscriptions
      .renew('state')
      .on(Input, this.creditPlayer)
      .on(WaveStarted, this.creditPlayer, {
        filter: () => !this.bus.retained(AutopilotChanged)?.value,
      })
      .on(HeroDied, this.open);
  }

  get #wave(): number {
    return this.bus.retained(WaveStarted)?.value ?? 0;
  }

  /** Records that the player, and not only the autopilot, has played in the current wave. */
  private creditPlayer(): void {
    this.#playerTookPart = true;
    saveBestWave(this.#wave);
  }

  /** Shows the screen. Renewing the state's bag ends the subscriptions that credit the player. */
  private open(): void {
    this.subscriptions
      .renew('state')
      .listen(byId('again'), 'click', this.onAgainClick)
      .listen(byId('again'), 'animationend', this.onAgainFadedIn)
      .listen(byId('next-battle'), 'animationend', this.#startNextBattle)
      .add(() => (byId('death').hidden = true));
    const best = loadBestWave();
    setText('final-player', this.#playerTookPart ? 'You' : 'The autopilot');
    setText('final-wave', this.#wave);
    setText('final-level', this.bus.retained(LevelReached)!.value);
    setText('final-kills', this.bus.retained(Scored)!.kills);
    setText('best', best > this.#previousBest ? `A new best: wave ${best}` : describeBest(best));
    byId('death').classList.toggle('yours', this.#playerTookPart);
    byId('death').hidden = false;
  }

  private onAgainClick(): void {
    this.#startNextBattle();
    focusBattle();
  }

  /**
   * Focuses the button only after it has faded in. Otherwise a Space press that was meant to cast a
   * fireball would click it.
   */
  private onAgainFadedIn(): void {
    if (this.#playerTookPart) byId('again').focus({ preventScroll: true });
  }
}

const describeBest = (best: number): string =>
  best ? `Your best: wave ${best}` : 'You have no best yet. Move to take over.';
