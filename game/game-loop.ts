import { Entity, EventBus, type Subscription, Tick } from 'knell';
import { connectTicker } from 'knell/pixi';
import type { Profiler } from 'knell/profiler';
import type { Ticker } from 'pixi.js';
import { STEP_MS } from './simulation/settings.js';

/**
 * The limit on steps in one frame at normal speed. If drawing is so slow that a frame would need
 * more steps, the battle slows down.
 */
const MAX_STEPS_PER_FRAME = 4;

/**
 * Turns the frames of Pixi's ticker into steps of a fixed length, unless it is paused. The player's
 * Pause button disables the loop. Whatever else must stop the battle calls `pause(loop, { while })`.
 *
 * Pausing the loop or changing its speed only changes how many steps are played, so it never
 * changes the outcome of a battle. Pausing the world instead could change the outcome, because
 * resuming it would reorder its handlers.
 */
export class GameLoop extends Entity {
  readonly #ticker: Ticker;
  /** The steps have their own bus, because a saved battle gets its ticks from its recording. */
  readonly #steps = new EventBus();
  #profiler: Profiler | undefined;

  constructor(parent: Entity, ticker: Ticker) {
    super(parent);
    this.#ticker = ticker;
  }

  get stopped(): boolean {
    return !this.subscriptions.listening;
  }

  set speed(speed: number) {
    this.#ticker.speed = speed;
    this.#reconnect();
  }

  set profiler(profiler: Profiler) {
    this.#profiler = profiler;
    this.#reconnect();
  }

  /** Calls `play` for each step, until the returned handle is disposed. */
  onStep(play: () => void): Subscription {
    return this.#steps.on(Tick, play);
  }

  /** Connects to the ticker with the current options, whenever the loop is not paused. */
  #reconnect(): void {
    const maxSteps = Math.max(MAX_STEPS_PER_FRAME, Math.ceil(this.#ticker.speed * 2));
    const options = { stepMs: STEP_MS, maxSteps, profiler: this.#profiler };
    this.subscriptions.renew('ticks').whileListening(() => {
      const ticks = connectTicker(this.#ticker, this.#steps, options);
      return () => ticks.dispose();
    });
  }
}
