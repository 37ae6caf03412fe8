import type { Profiler } from '../tools/profiler/index.js';

/** The options of `connectTicker` and `connectGame`. */
export interface TickerOptions {
  /** Tick at this fixed step, as often as the time that has passed calls for, and not once a frame. */
  readonly stepMs?: number | undefined;
  /** The most fixed steps in one frame. Time beyond them is dropped. The default is 5. */
  readonly maxSteps?: number | undefined;
  /** Gets a frame for each of the engine's, which spans its other work and its drawing. */
  readonly profiler?: Profiler | undefined;
}
