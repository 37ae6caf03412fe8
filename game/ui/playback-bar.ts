import { Entity } from 'knell';
import type { GameLoop } from '../game-loop.js';
import type { Frames } from '../view/frames.js';
import { byId, setText } from './dom.js';
import { formatTickTime } from './format-time.js';
import { setPaused } from './pause-and-speed.js';

/**
 * What the bar needs from `PlaybackScene`. It is an interface because that class imports the bar.
 */
interface Seekable extends Entity {
  readonly battle: { readonly ticks: number };
  readonly position: number;
  readonly hasEnded: boolean;
  readonly seekTarget: number | undefined;
  seek(tick: number): void;
}

/** The controls for a saved battle: a play and pause button, a seek slider, and the time. */
export class PlaybackBar extends Entity {
  readonly #scene: Seekable;
  readonly #loop: GameLoop;
  readonly #slider = byId<HTMLInputElement>('progress');
  #dragging = false;

  constructor(scene: Seekable, loop: GameLoop, frames: Frames) {
    super(scene);
    this.#scene = scene;
    this.#loop = loop;
    const { classList } = byId('stage');
    classList.add('watching');
    const slider = this.#slider;
    slider.max = String(scene.battle.ticks);
    this.subscriptions
      .listen(frames, 'draw', this.onDraw)
      .listen(slider, 'input', () => (this.#dragging = true))
      .listen(slider, 'change', this.endDrag)
      // A drag that ends where it started does not fire `change`.
      .listen(slider, 'pointerup', this.endDrag)
      .listen(byId('play'), 'click', this.onPlayClick)
      .add(() => classList.remove('watching'));
    this.onDraw();
  }

  private endDrag(): void {
    if (this.#dragging) this.#scene.seek(Math.round(this.#slider.valueAsNumber));
    this.#dragging = false;
  }

  private onPlayClick(): void {
    const { hasEnded } = this.#scene;
    if (hasEnded) this.#scene.seek(0);
    setPaused(this.#loop, !hasEnded && this.#loop.enabled);
  }

  private onDraw(): void {
    const { battle, hasEnded, position, seekTarget } = this.#scene;
    const slider = this.#slider;
    if (!this.#dragging) slider.valueAsNumber = seekTarget ?? position;
    const time = `${formatTickTime(this.#dragging ? slider.valueAsNumber : position)} / ${formatTickTime(battle.ticks)}`;
    if (slider.ariaValueText !== time) slider.ariaValueText = time;
    setText('time', seekTarget === undefined ? time : `Seeking… ${time}`);
    setText('play', hasEnded ? 'Again' : this.#loop.enabled ? 'Pause' : 'Play');
  }
}
