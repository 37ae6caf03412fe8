import { type Frame, slowestFirst } from './frame.js';
import type { Figure, FrameRecord, Percentiles, Summary } from './types.js';

function percentiles(records: readonly FrameRecord[], figure: Figure): Percentiles {
  const sorted = Float64Array.from(records, (record) => record[figure]).sort();
  const at = (percent: number): number =>
    sorted[Math.ceil((sorted.length * percent) / 100) - 1] ?? 0;
  return { p50: at(50), p95: at(95), p99: at(99), max: at(100) };
}

/** Adds up the rows of each tally, field by field. */
function totals<Field extends string, Row extends Readonly<Record<Field | 'selfMs', number>>>(
  frames: readonly Map<object, Row>[],
  fields: readonly Field[],
): Row[] {
  const sums = new Map<object, Row>();
  for (const rows of frames) {
    rows.forEach((row, tally) => {
      const sum = sums.get(tally) as Record<Field, number> | undefined;
      if (sum) for (const field of fields) sum[field] += row[field];
      else sums.set(tally, { ...row });
    });
  }
  return slowestFirst(sums);
}

export function summarize(frames: readonly Frame[]): Summary {
  const records = frames.map((frame) => frame._record);
  const frameMs = percentiles(records, 'frameMs');
  return {
    frames: records.length,
    frameMs,
    dispatchMs: percentiles(records, 'dispatchMs'),
    emits: percentiles(records, 'emits'),
    deliveries: percentiles(records, 'deliveries'),
    added: percentiles(records, 'added'),
    removed: percentiles(records, 'removed'),
    live: percentiles(records, 'live'),
    events: totals(
      frames.map((frame) => frame._events),
      ['emits', 'deliveries', 'unheard', 'selfMs'],
    ),
    handlers: totals(
      frames.map((frame) => frame._handlers),
      ['calls', 'selfMs'],
    ),
    worstFrame: records.find((record) => record.frameMs === frameMs.max),
  };
}
