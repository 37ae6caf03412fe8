import { Entity, type Publisher } from 'knell';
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
 * A reason for the loop to emit no ticks: the player has paused or is choosing an upgrade, the
 * WebGL context is lost, or a saved battle is seeking or has reached its end.
 */
type StopReason = 'paused' | 'choosing' | 'context lost' | 'seeking' | 'ended';

/**
 * Emits ticks of a fixed length from Pixi's ticker.
 *
 * Stopping the loop or changing its speed only changes how many ticks are emitted, so it never
 * changes the outcome of a battle. Pausing with `world.disable()` could change the outcome, because
 * enabling the world again would reorder its handlers.
 */
export class GameLoop extends Entity {
  readonly #ticker: Ticker;
  readonly #stopReasons = new Set<StopReason>();
  #target: Publisher = this.bus;
  #profiler: Profiler | undefined;

  constructor(parent: Entity, ticker: Ticker) {
    super(parent);
    this.#ticker = ticker;
  }

  get stopped(): boolean {
    return this.#stopReasons.size > 0;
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

  isStoppedBy(reason: StopReason): boolean {
    return this.#stopReasons.has(reason);
  }

  /** Adds or removes a reason to stop. The loop runs only while there are no such reasons. */
  setStopReason(reason: StopReason, applies: boolean): void {
    if (applies === this.#stopReasons.has(reason)) return;
    if (applies) this.#stopReasons.add(reason);
    else this.#stopReasons.delete(reason);
    this.#reconnect();
  }

  /**
   * Disconnects from the ticker. Unless the loop is stopped, connects again with the current
   * options.
   */
  #reconnect(): void {
    const bag = this.subscriptions.renew('connection');
    if (this.stopped) return;
    const maxSteps = Math.max(MAX_STEPS_PER_FRAME, Math.ceil(this.#ticker.speed * 2));
    const options = { stepMs: STEP_MS, maxSteps, profiler: this.#profiler };
    bag.add(connectTicker(this.#ticker, this.#target, options));
  }
}
