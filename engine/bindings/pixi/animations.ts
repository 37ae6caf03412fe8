import type { AnimatedSprite, Container, Ticker } from 'pixi.js';
import type { Engine } from '../../extend/index.js';
import { basePrototype, patch } from '../patch.js';

/**
 * Makes each `AnimatedSprite` pause and slow with its bag, or with that of its nearest ancestor. A
 * sprite is left as it is until the first time that its rate is not 1.
 */
export class Animations {
  /** How many containers have a bag that is paused or scaled. While it is 0, no sprite is slowed. */
  slowedCount = 0;
  readonly #pixi: Engine<Container>;
  readonly #slowed = new WeakSet<Container>();
  readonly #scaled = new WeakSet<AnimatedSprite>();

  constructor(pixi: Engine<Container>) {
    this.#pixi = pixi;
  }

  onRateChange(container: Container): void {
    this.forget(container);
    if (container.destroyed || this.#pixi.rateOf(container) === 1) return;
    this.#slowed.add(container);
    this.slowedCount++;
    this.#scaleAll(container);
  }

  /** A container that Knell does not watch has no bag, so `onRateChange` is not called for it. */
  onAdded(child: Container): void {
    if (this.#pixi.rateOf(child) !== 1) this.#scaleAll(child);
  }

  forget(container: Container): void {
    if (this.slowedCount > 0 && this.#slowed.delete(container)) this.slowedCount--;
  }

  #scaleAll(container: Container): void {
    if ('gotoAndPlay' in container && 'animationSpeed' in container)
      this.#scale(container as AnimatedSprite);
    for (const child of container.children) this.#scaleAll(child);
  }

  /** Scales the time that the sprite's `update` gets, so that `animationSpeed` stays the user's. */
  #scale(sprite: AnimatedSprite): void {
    if (this.#scaled.has(sprite)) return;
    this.#scaled.add(sprite);
    // The shared ticker holds the old `update` of a sprite that is playing.
    const { playing } = sprite;
    const base = basePrototype(sprite, 'gotoAndPlay');
    base.stop.call(sprite);
    patch(sprite, 'update', (update) => (ticker) => {
      const rate = this.slowedCount > 0 ? this.#pixi.rateOf(sprite, sprite) : 1;
      if (rate > 0) update.call(sprite, rate === 1 ? ticker : scaleTicker(ticker as Ticker, rate));
    });
    if (playing) base.play.call(sprite);
  }
}

function scaleTicker(ticker: Ticker, rate: number): Ticker {
  const scaled = Object.create(ticker) as Ticker;
  scaled.deltaTime *= rate;
  scaled.deltaMS *= rate;
  return scaled;
}
