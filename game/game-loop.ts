import { Entity, type Publisher, type Subscription } from 'knell';
import { connectTicker } from 'knell/pixi';
import type { Profiler } from 'knell/profiler';
import type { Ticker } from 'pixi.js';
import { STEP_MS } from './simulation/settings.js';

/** Steps in one frame. When drawing is slower than that allows, the battle slows down too. */
const MAX_STEPS_PER_FRAME = 4;

/** Why the battle stands still. */
type StopReason = 'paused' | 'choosing' | 'context lost' | 'seeking' | 'ended';

/**
 * Emits the fixed ticks. A hold or a speed changes how many there are and nothing else, so a battle
 * goes the same way however it is watched. Disabling the world would reorder its handlers.
 */
export class GameLoop extends Entity {
  readonly #ticker: Ticker;
  readonly #stopReasons = new Set<StopReason>();
  #target: Publisher = this.bus;
  #profiler: Profiler | undefined;
  #connection: Subscription | undefined;

  constructor(parent: Entity, ticker: Ticker) {
    super(parent);
    this.#ticker = ticker;
  }

  get stopped(): boolean {
    return this.#stopReasons.size > 0;
  }

  /** The bus that gets the ticks. */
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

  /** The battle goes on once every reason is gone. */
  setStopReason(reason: StopReason, applies: boolean): void {
    if (applies === this.#stopReasons.has(reason)) return;
    if (applies) this.#stopReasons.add(reason);
    else this.#stopReasons.delete(reason);
    this.#reconnect();
  }

  protected override onDestroy(): void {
    this.#connection?.dispose();
  }

  #reconnect(): void {
    this.#connection?.dispose();
    if (this.stopped || this.destroyed) return;
    const maxSteps = Math.max(MAX_STEPS_PER_FRAME, Math.ceil(this.#ticker.speed * 2));
    const options = { stepMs: STEP_MS, maxSteps, profiler: this.#profiler };
    this.#connection = connectTicker(this.#ticker, this.#target, options);
  }
}
