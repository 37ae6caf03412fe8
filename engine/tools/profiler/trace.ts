import type { Frame } from './frame.js';
import { assignTimes, buildSlices } from './slices.js';
import type { Span, SpanBuffer } from './span-buffer.js';
import type { Trace, TraceEvent } from './types.js';

/**
 * This value is exact both as a binary fraction and in whole nanoseconds, so a viewer's rounding
 * cannot change how slices nest.
 */
const MIN_GAP_MICROSECONDS = 1 / 8;

/** Creates one trace entry. The short parameter names are those of Chrome's format. */
function traceEvent(
  ph: TraceEvent['ph'],
  cat: string,
  name: string,
  ts: number,
  args: TraceEvent['args'],
): TraceEvent {
  return { name, cat, ph, ts, pid: 1, tid: 1, args };
}

/** Builds a trace of the frames, and of the spans numbered `from` or higher. */
export function buildTrace(frames: readonly Frame[], spans: SpanBuffer, from: number): Trace {
  const traceEvents = [
    traceEvent('M', '__metadata', 'process_name', 0, { name: 'Knell' }),
    traceEvent('M', '__metadata', 'thread_name', 0, { name: 'Events' }),
  ];
  const omitted = { spans: spans._countLost(from, spans._next), frames: 0 };
  const slices = buildSlices(frames, spans, from, spans._next);
  assignTimes(slices, MIN_GAP_MICROSECONDS);

  for (const { _kind: kind, _name: name, _source: source, _start: start, _end: end } of slices) {
    const add = (args: TraceEvent['args']): unknown =>
      traceEvents.push({ ...traceEvent('X', kind, name, start, args), dur: end - start });
    if (kind !== 'frame') {
      add({ calls: (source as Span)._calls });
      continue;
    }
    const { index, emits, deliveries, added, removed, live } = (source as Frame)._record;
    const omittedSpans = spans._countLost(source._firstSpan, source._endSpan);
    if (omittedSpans > 0) omitted.frames++;
    add({ index, emits, deliveries, ...(omittedSpans > 0 && { omittedSpans }) });
    traceEvents.push(traceEvent('C', 'frame', 'Subscriptions', start, { live, added, removed }));
  }
  return { traceEvents, displayTimeUnit: 'ms', omitted };
}
