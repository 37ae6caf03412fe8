/** Frames and spans as a viewer draws them: bars that nest by their times alone. */
import type { Frame } from './frame.js';
import type { Span, Spans } from './spans.js';
import { EventTally } from './tally.js';

export interface Slice {
  readonly _kind: 'frame' | 'emit' | 'handler';
  readonly _name: string;
  readonly _of: Frame | Span;
  /** In microseconds, once it has been placed. */
  _start: number;
  _end: number;
}

const sliceOf = (kind: Slice['_kind'], name: string, of: Frame | Span): Slice => ({
  _kind: kind,
  _name: name,
  _of: of,
  _start: 0,
  _end: 0,
});

/** The frames and the finished spans with these numbers, parents before their children. */
export function slicesIn(
  frames: readonly Frame[],
  spans: Spans,
  from: number,
  until: number,
): Slice[] {
  const slices: Slice[] = [];
  let next = from;

  function addSpansUntil(limit: number): void {
    for (const span of spans._list(next, limit)) {
      const kind = span._tally instanceof EventTally ? 'emit' : 'handler';
      if (span._end !== Infinity) slices.push(sliceOf(kind, span._tally._name, span));
    }
    next = limit;
  }

  for (const frame of frames) {
    addSpansUntil(frame._from);
    slices.push(sliceOf('frame', 'Frame', frame));
  }
  addSpansUntil(until);
  return slices;
}

const micros = (ms: number): number => Math.round(ms * 1000);

/**
 * Gives slices times that say how they nest, and returns the first time that is free after them.
 * A coarse clock gives many marks one time, and a viewer would then put a short slice inside its
 * longer sibling, or a child beside its parent. So marks are put off, by a `grain` at a time:
 *
 *   read:    Input ▏          placed:  Input ▏
 *            Tick  ▏███████            Tick   ▕██████
 */
export function place(slices: readonly Slice[], grain: number, earliest = 0): number {
  const open: Slice[] = [];
  let free = earliest;

  function closeBefore(span: number): void {
    while (open.length > 0 && open.at(-1)!._of._until <= span) {
      const slice = open.pop()!;
      slice._end = Math.max(micros(slice._of._end), free);
      free = Math.max(slice._end, slice._start + grain);
    }
  }

  for (const slice of slices) {
    closeBefore(slice._of._from);
    slice._start = free = Math.max(micros(slice._of._start), free);
    open.push(slice);
  }
  closeBefore(Infinity);
  return free;
}
