/**
 * Converts frames and spans to slices, which are the bars that a trace viewer draws. A viewer
 * decides how slices nest from their times alone.
 */
import { EventCounters } from './counters.js';
import type { Frame } from './frame.js';
import type { Span, SpanBuffer } from './span-buffer.js';

export interface Slice {
  readonly _kind: 'frame' | 'emit' | 'handler';
  readonly _name: string;
  readonly _source: Frame | Span;
  /** The start and end are in microseconds. They are 0 until `assignTimes` sets them. */
  _start: number;
  _end: number;
}

const createSlice = (kind: Slice['_kind'], name: string, source: Frame | Span): Slice => ({
  _kind: kind,
  _name: name,
  _source: source,
  _start: 0,
  _end: 0,
});

/**
 * Returns slices for the frames, and for the finished spans numbered from `from` up to but not
 * including `until`. Parents come before their children.
 */
export function buildSlices(
  frames: readonly Frame[],
  spans: SpanBuffer,
  from: number,
  until: number,
): Slice[] {
  const slices: Slice[] = [];
  let next = from;

  function addSpansUntil(limit: number): void {
    for (const span of spans._list(next, limit)) {
      const kind = span._counters instanceof EventCounters ? 'emit' : 'handler';
      if (span._end !== Infinity) slices.push(createSlice(kind, span._counters._name, span));
    }
    next = limit;
  }

  for (const frame of frames) {
    addSpansUntil(frame._firstSpan);
    slices.push(createSlice('frame', 'Frame', frame));
  }
  addSpansUntil(until);
  return slices;
}

const toMicroseconds = (ms: number): number => Math.round(ms * 1000);

/**
 * Sets the times of slices so that a viewer nests them correctly. Returns the earliest time at
 * which a later slice may start.
 *
 * When `performance.now()` is coarse, many starts and ends have the same time. A viewer would then
 * draw a short slice inside its longer sibling, or a child beside its parent. To prevent that, each
 * slice starts at least `minGap` after its previous sibling started:
 *
 *   measured:  Input ▏          assigned:  Input ▏
 *              Tick  ▏███████              Tick   ▕██████
 */
export function assignTimes(slices: readonly Slice[], minGap: number, earliest = 0): number {
  const open: Slice[] = [];
  let nextFree = earliest;

  /** Sets the end of each open slice that does not contain the span with this number. */
  function closeBefore(span: number): void {
    while (open.length > 0 && open.at(-1)!._source._endSpan <= span) {
      const slice = open.pop()!;
      slice._end = Math.max(toMicroseconds(slice._source._end), nextFree);
      nextFree = Math.max(slice._end, slice._start + minGap);
    }
  }

  for (const slice of slices) {
    closeBefore(slice._source._firstSpan);
    slice._start = nextFree = Math.max(toMicroseconds(slice._source._start), nextFree);
    open.push(slice);
  }
  closeBefore(Infinity);
  return nextFree;
}
