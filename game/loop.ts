import { Entity, type Publisher, type Subscription } from 'knell';
import { connectTicker } from 'knell/pixi';
import type { Profiler } from 'knell/profiler';
import type { Ticker } from 'pixi.js';
import { STEP_MS } from './simulation/settings.js';

/** Steps in one frame. When drawing is slower than that allows, the battle slows down too. */
const MAX_STEPS = 4;

/** Why the battle stands still. */
type Hold = 'paused' | 'choosing' | 'no picture' | 'seeking' | 'over';

/**
 * Emits the fixed ticks. A hold or a speed changes how many there are and nothing else, so a battle
 * goes the same way however it is watched. Disabling the world would reorder its handlers.
 */
export class Loop extends Entity {
  readonly #ticker: Ticker;
  readonly #holds = new Set<Hold>();
  #target: Publisher = this.bus;
  #profiler: Profiler | undefined;
  #connection: Subscription | undefined;

  constructor(parent: Entity, ticker: Ticker) {
    super(parent);
    this.#ticker = ticker;
  }

  get held(): boolean {
    return this.#holds.size > 0;
  }

  /** The bus that gets the ticks. */
  set target(target: Publisher) {
    this.#target = target;
    this.#connect();
  }

  set speed(speed: number) {
    this.#ticker.speed = speed;
    this.#connect();
  }

  set profiler(profiler: Profiler) {
    this.#profiler = profiler;
    this.#connect();
  }

  isHeld(reason: Hold): boolean {
    return this.#holds.has(reason);
  }

  /** The battle goes on once every reason is gone. */
  hold(reason: Hold, applies: boolean): void {
    if (applies === this.#holds.has(reason)) return;
    if (applies) this.#holds.add(reason);
    else this.#holds.delete(reason);
    this.#connect();
  }

  protected override onDestroy(): void {
    this.#connection?.dispose();
  }

  #connect(): void {
    this.#connection?.dispose();
    if (this.held || this.destroyed) return;
    const maxSteps = Math.max(MAX_STEPS, Math.ceil(this.#ticker.speed * 2));
    const options = { stepMs: STEP_MS, maxSteps, profiler: this.#profiler };
    this.#connection = connectTicker(this.#ticker, this.#target, options);
  }
}
