import type { Sheet } from './tally.js';
import type { FrameRecord } from './types.js';

/** A frame's record, with what the summary and the trace need beside it. */
export interface Frame extends Sheet {
  readonly _record: FrameRecord;
  readonly _start: number;
  readonly _end: number;
  /** The number of the first span that began in it. */
  readonly _firstSpan: number;
}

export const slowestFirst = <Row extends { readonly selfMs: number }>(
  rows: Map<object, Row>,
): Row[] => [...rows.values()].sort((a, b) => b.selfMs - a.selfMs);
