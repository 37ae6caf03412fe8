import { Entity, type Publisher } from 'knell';
import { connect, connectTicker } from 'knell/pixi';
import type { Profiler } from 'knell/profiler';
import { type Application, Ticker } from 'pixi.js';
import { STEP_MS } from './simulation/settings.js';

/**
 * The limit on steps in one frame at normal speed. If drawing is so slow that a frame would need
 * more steps, the battle slows down.
 */
const MAX_STEPS_PER_FRAME = 4;

/**
 * Emits ticks of a fixed length from Pixi's ticker, unless it is paused. The player's Pause button
 * disables the loop. Whatever else must stop the battle calls `pause(loop, { while })`.
 *
 * Pausing the loop or changing its speed only changes how many ticks are emitted, so it never
 * changes the outcome of a battle. Pausing the world instead could change the outcome, because
 * resuming it would reorder its handlers.
 */
export class GameLoop extends Entity {
  readonly #ticker: Ticker;
  #target: Publisher = this.bus;
  #profiler: Profiler | undefined;

  constructor(parent: Entity, { stage, ticker }: Application) {
    super(parent);
    this.#ticker = ticker;
    // Most games call `connect(app, bus)`. This bus must get no tick during a pause, and only the
    // recorded ticks during a playback. So the stage is connected with a ticker that never runs.
    this.subscriptions.add(connect({ stage, ticker: new Ticker() }, this.bus));
  }

  get stopped(): boolean {
    return !this.subscriptions.listening;
  }

  /** Sets the bus on which the ticks are emitted. */
  set target(target: Publisher) {
    this.#target = target;
    this.#reconnect();
  }

  set speed(speed: number) {
    this.#ticker.speed = speed;
    this.#reconnect();
  }

  set profiler(profiler: Profiler) {
    this.#profiler = profiler;
    this.#reconnect();
  }

  /** Connects to the ticker with the current options, whenever the loop is not paused. */
  #reconnect(): void {
    const maxSteps = Math.max(MAX_STEPS_PER_FRAME, Math.ceil(this.#ticker.speed * 2));
    const options = { stepMs: STEP_MS, maxSteps, profiler: this.#profiler };
    this.subscriptions.renew('ticks').whileListening(() => {
      const ticks = connectTicker(this.#ticker, this.#target, options);
      return () => ticks.dispose();
    });
  }
}
