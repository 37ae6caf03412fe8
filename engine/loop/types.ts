import type { Subscription } from '../index.js';
import type { Profiler } from '../tools/profiler/index.js';

/** The options of `connectTicker`, `connectGame` and `createLoop`. */
export interface TickerOptions {
  /**
   * The fixed length of each tick. Each frame emits as many ticks as fit in the elapsed time.
   * Without this option, each frame emits one tick that is as long as the frame.
   */
  readonly stepMs?: number | undefined;
  /** The most fixed steps in one frame. Any further steps are skipped. The default is 5. */
  readonly maxSteps?: number | undefined;
  /**
   * A profiler that measures each frame of the engine. In Pixi and Phaser, the measurement includes
   * the drawing.
   */
  readonly profiler?: Profiler | undefined;
}

/** The handle of a game loop. Disposing it stops the ticks. */
export interface LoopHandle extends Subscription {
  /**
   * The fraction of the next fixed step that has already passed, from 0 to 1. Use it to draw an
   * object between its last two positions. Without `stepMs`, it is always 0.
   */
  readonly alpha: number;
}
