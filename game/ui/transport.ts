import { Entity } from 'knell';
import type { Loop } from '../loop.js';
import { Draw } from '../view/battle-view.js';
import { byId, show } from './page.js';
import { setPaused } from './tempo.js';
import { clockAt } from './words.js';

interface Seekable extends Entity {
  readonly battle: { readonly ticks: number };
  readonly position: number;
  readonly goal: number | undefined;
  seek(tick: number): void;
}

/** The bar under a saved battle: play, pause, and where it has got to. */
export class Transport extends Entity {
  readonly #viewer: Seekable;
  readonly #loop: Loop;
  readonly #bar = byId<HTMLInputElement>('progress');
  #dragging = false;

  constructor(viewer: Seekable, loop: Loop) {
    super(viewer);
    this.#viewer = viewer;
    this.#loop = loop;
    const { classList } = byId('stage');
    classList.add('watching');
    const { signal } = this.subscriptions
      .on(Draw, this.onDraw)
      .add(() => classList.remove('watching'));
    const bar = this.#bar;
    bar.max = String(viewer.battle.ticks);
    bar.addEventListener('input', () => (this.#dragging = true), { signal });
    bar.addEventListener('change', () => this.#letGo(), { signal });
    // A drag that ends where it began makes no `change`.
    bar.addEventListener('pointerup', () => this.#letGo(), { signal });
    byId('play').addEventListener('click', () => this.#play(), { signal });
    this.onDraw();
  }

  #letGo(): void {
    if (this.#dragging) this.#viewer.seek(Math.round(this.#bar.valueAsNumber));
    this.#dragging = false;
  }

  #play(): void {
    const isOver = this.#loop.isHeld('over');
    if (isOver) this.#viewer.seek(0);
    setPaused(this.#loop, !isOver && !this.#loop.isHeld('paused'));
  }

  private onDraw(): void {
    const { battle, position, goal } = this.#viewer;
    const bar = this.#bar;
    if (!this.#dragging) bar.valueAsNumber = goal ?? position;
    const time = `${clockAt(this.#dragging ? bar.valueAsNumber : position)} / ${clockAt(battle.ticks)}`;
    if (bar.ariaValueText !== time) bar.ariaValueText = time;
    show('time', goal === undefined ? time : `Seeking… ${time}`);
    const loop = this.#loop;
    show('play', loop.isHeld('over') ? 'Again' : loop.isHeld('paused') ? 'Play' : 'Pause');
  }
}
