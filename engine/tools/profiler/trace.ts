import type { Frame } from './frame.js';
import { place, slicesIn } from './slices.js';
import type { Span, Spans } from './spans.js';
import type { Trace, TraceEvent } from './types.js';

/** Exact both in binary and in nanoseconds, so no viewer's rounding can undo the nesting. */
const GRAIN = 1 / 8;

function entry(
  ph: TraceEvent['ph'],
  cat: string,
  name: string,
  ts: number,
  args: TraceEvent['args'],
): TraceEvent {
  return { name, cat, ph, ts, pid: 1, tid: 1, args };
}

/** The frames, and the spans from number `from` on. */
export function buildTrace(frames: readonly Frame[], spans: Spans, from: number): Trace {
  const traceEvents = [
    entry('M', '__metadata', 'process_name', 0, { name: 'Knell' }),
    entry('M', '__metadata', 'thread_name', 0, { name: 'Events' }),
  ];
  const omitted = { spans: spans._countLost(from, spans._next), frames: 0 };
  const slices = slicesIn(frames, spans, from, spans._next);
  place(slices, GRAIN);

  for (const { _kind: kind, _name: name, _of: of, _start: start, _end: end } of slices) {
    const add = (args: TraceEvent['args']): unknown =>
      traceEvents.push({ ...entry('X', kind, name, start, args), dur: end - start });
    if (kind !== 'frame') {
      add({ calls: (of as Span)._calls });
      continue;
    }
    const { index, emits, deliveries, added, removed, live } = (of as Frame)._record;
    const omittedSpans = spans._countLost(of._from, of._until);
    if (omittedSpans > 0) omitted.frames++;
    add({ index, emits, deliveries, ...(omittedSpans > 0 && { omittedSpans }) });
    traceEvents.push(entry('C', 'frame', 'Subscriptions', start, { live, added, removed }));
  }
  return { traceEvents, displayTimeUnit: 'ms', omitted };
}
