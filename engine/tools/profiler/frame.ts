import type { FrameStats } from './frame-stats.js';
import type { SpanRange } from './span-buffer.js';
import type { FrameRecord } from './types.js';

/** A finished frame: its public record, and the data that the summary and the trace need. */
export interface Frame extends SpanRange {
  readonly _record: FrameRecord;
  /** The work done between `beginFrame` and `endFrame`. */
  readonly _within: FrameStats;
  /** The work done after the previous frame ended and before this one began. */
  readonly _between: FrameStats;
}
