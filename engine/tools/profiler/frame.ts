import type { Sheet } from './sheet.js';
import type { Stretch } from './spans.js';
import type { FrameRecord } from './types.js';

/** A frame's record, with what the summary and the trace need beside it. */
export interface Frame extends Stretch {
  readonly _record: FrameRecord;
  readonly _within: Sheet;
  readonly _between: Sheet;
}
