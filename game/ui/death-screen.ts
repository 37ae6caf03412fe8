import { Entity } from 'knell';
import { HeroDied } from '../simulation/events.js';
import { Input } from '../simulation/player/input.js';
import {
  AutopilotChanged,
  LevelReached,
  Scored,
  WaveStarted,
} from '../simulation/player/status.js';
import { bestWave, noteWave } from './best.js';
import { byId, focusBattle, show } from './page.js';

/** Keeps the player's record, and is shown from the hero's death until its scene ends. */
export class DeathScreen extends Entity {
  readonly #bestBefore = bestWave();
  #played = false;

  constructor(scene: Entity, playOn: () => void) {
    super(scene);
    const { signal } = this.subscriptions
      .on(Input, this.credit)
      .on(WaveStarted, this.credit, { filter: () => !this.bus.retained(AutopilotChanged)?.value })
      .once(HeroDied, this.open)
      .add(() => (byId('death').hidden = true));
    const again = byId('again');
    const onClick = (): void => {
      playOn();
      focusBattle();
    };
    again.addEventListener('click', onClick, { signal });
    // Once it has faded in, or the Space of a last fireball would press it.
    const focus = (): unknown => this.#played && again.focus({ preventScroll: true });
    again.addEventListener('animationend', focus, { signal });
    byId('next-battle').addEventListener('animationend', playOn, { signal });
  }

  get #wave(): number {
    return this.bus.retained(WaveStarted)?.value ?? 0;
  }

  private credit(): void {
    this.#played = true;
    noteWave(this.#wave);
  }

  private open(): void {
    this.subscriptions.off(Input, this.credit);
    const best = bestWave();
    show('fallen', this.#played ? 'You' : 'The autopilot');
    show('final-wave', this.#wave);
    show('final-level', this.bus.retained(LevelReached)!.value);
    show('final-kills', this.bus.retained(Scored)!.kills);
    show('best', best > this.#bestBefore ? `A new best: wave ${best}` : describe(best));
    byId('death').classList.toggle('yours', this.#played);
    byId('death').hidden = false;
  }
}

const describe = (best: number): string =>
  best ? `Your best: wave ${best}` : 'You have no best yet. Move to take over.';
