import type { Subscription } from '../index.js';
import type { Profiler } from '../tools/profiler/index.js';

/** The options of `connectTicker`, `connectGame` and `createLoop`. */
export interface TickerOptions {
  /**
   * Emits ticks of this fixed length, as many in each frame as its time calls for. Without it, there
   * is one tick in each frame, of the frame's own length.
   */
  readonly stepMs?: number | undefined;
  /** The most fixed steps in one frame. The time beyond them is dropped. The default is 5. */
  readonly maxSteps?: number | undefined;
  /** Gets one frame for each frame of the engine. In Pixi and Phaser, that includes the drawing. */
  readonly profiler?: Profiler | undefined;
}

/** The handle of a game loop. Disposing it stops the ticks. */
export interface LoopHandle extends Subscription {
  /**
   * How far time is into the next fixed step, from 0 to 1. Use it to draw an object between its last
   * two positions. Without `stepMs`, it is always 0.
   */
  readonly alpha: number;
}
