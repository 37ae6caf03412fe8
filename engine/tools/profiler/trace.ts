import type { Frame } from './frame.js';
import type { Spans } from './spans.js';
import { EventTally } from './tally.js';
import type { Trace, TraceEvent } from './types.js';

type Args = TraceEvent['args'];

/** Whole microseconds: with fractions, rounding in a viewer can push a child out of its parent. */
const micros = (ms: number): number => Math.round(ms * 1000);

function entry(
  ph: TraceEvent['ph'],
  cat: string,
  name: string,
  at: number,
  args: Args,
): TraceEvent {
  return { name, cat, ph, ts: micros(at), pid: 1, tid: 1, args };
}

function slice(cat: string, name: string, start: number, end: number, args: Args): TraceEvent {
  return { ...entry('X', cat, name, start, args), dur: micros(end) - micros(start) };
}

/** Parents come before their children, which is how viewers nest slices that begin together. */
export function buildTrace(frames: readonly Frame[], spans: Spans): Trace {
  const traceEvents = [
    entry('M', '__metadata', 'process_name', 0, { name: 'Knell' }),
    entry('M', '__metadata', 'thread_name', 0, { name: 'Events' }),
  ];
  // Once frames have been dropped, leave out the spans that outlived them.
  const firstKept = frames[0]?._record.index ? frames[0]._firstSpan : 0;
  let next = Math.max(spans._oldest, firstKept);

  function addSpansBefore(limit: number): void {
    for (; next < limit; next++) {
      const { _tally: tally, _start: start, _end: end, _calls: calls } = spans._get(next);
      const cat = tally instanceof EventTally ? 'emit' : 'handler';
      if (end !== Infinity) traceEvents.push(slice(cat, tally._name, start, end, { calls }));
    }
  }

  for (const { _record: record, _start: start, _end: end, _firstSpan: firstSpan } of frames) {
    const { index, emits, deliveries, added, removed, live } = record;
    addSpansBefore(firstSpan);
    traceEvents.push(
      slice('frame', 'Frame', start, end, { index, emits, deliveries }),
      entry('C', 'frame', 'Subscriptions', start, { live, added, removed }),
    );
  }
  addSpansBefore(spans._next);
  return { traceEvents, displayTimeUnit: 'ms' };
}
