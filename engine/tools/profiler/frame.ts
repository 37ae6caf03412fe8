import type { FrameStats } from './frame-stats.js';
import type { SpanRange } from './span-buffer.js';
import type { FrameRecord } from './types.js';

/** A frame's record, with what the summary and the trace need beside it. */
export interface Frame extends SpanRange {
  readonly _record: FrameRecord;
  readonly _within: FrameStats;
  readonly _between: FrameStats;
}
