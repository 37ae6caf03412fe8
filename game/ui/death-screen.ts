import { Entity } from 'knell';
import { HeroDied } from '../simulation/events.js';
import { LevelReached, Scored } from '../simulation/player/state-events.js';
import { loadBestWave } from './best-wave.js';
import { byId, focusBattle, setText } from './dom.js';
import type { PlayedWaves } from './played-waves.js';

/** The screen that is shown from the hero's death until the scene is destroyed. */
export class DeathScreen extends Entity {
  readonly #previousBest = loadBestWave();
  readonly #waves: PlayedWaves;
  readonly #startNextBattle: () => void;

  constructor(scene: Entity, waves: PlayedWaves, startNextBattle: () => void) {
    super(scene);
    this.#waves = waves;
    this.#startNextBattle = startNextBattle;
    this.subscriptions.once(HeroDied, this.open);
  }

  private open(): void {
    this.subscriptions
      .listen(byId('again'), 'click', this.onAgainClick)
      .listen(byId('again'), 'animationend', this.onAgainFadedIn)
      .listen(byId('next-battle'), 'animationend', this.#startNextBattle)
      .add(() => (byId('death').hidden = true));
    const { playerTookPart, reached, count } = this.#waves;
    const isShared = playerTookPart && count < reached;
    const player = playerTookPart ? 'You' : 'The autopilot';
    setText('final-player', isShared ? 'You and the autopilot' : player);
    setText('final-wave', reached);
    setText('own-waves', `Waves that you played: ${count}`);
    byId('own-waves').hidden = !isShared;
    setText('final-level', this.bus.retained(LevelReached)!.value);
    setText('final-kills', this.bus.retained(Scored)!.kills);
    setText('best', this.#describeBest(loadBestWave()));
    byId('death').classList.toggle('yours', playerTookPart);
    byId('death').hidden = false;
  }

  #describeBest(best: number): string {
    if (best > this.#previousBest) return `A new best: wave ${best}`;
    if (best > 0) return `Your best: wave ${best}`;
    return `You have no best yet.${this.#waves.playerTookPart ? '' : ' Move to take over.'}`;
  }

  private onAgainClick(): void {
    this.#startNextBattle();
    focusBattle();
  }

  /** Focuses the button once it has faded in and can be pressed. */
  private onAgainFadedIn(): void {
    if (this.#waves.playerTookPart) byId('again').focus({ preventScroll: true });
  }
}
