import type { Frame } from './frame.js';
import { type FrameStats, sumStats, toWork } from './frame-stats.js';
import type { Percentiles, Summary, Work, WorkSummary } from './types.js';

/** Returns the percentiles of one field of the records, by the nearest-rank method. */
function percentiles<Field extends string>(
  records: readonly Readonly<Record<NoInfer<Field>, number>>[],
  field: Field,
): Percentiles {
  const sorted = Float64Array.from(records, (record) => record[field]).sort();
  const percentile = (percent: number): number =>
    sorted[Math.ceil((sorted.length * percent) / 100) - 1] ?? 0;
  return { p50: percentile(50), p95: percentile(95), p99: percentile(99), max: percentile(100) };
}

function summarizeWork(workPerFrame: readonly Work[], sum: FrameStats): WorkSummary {
  return {
    ...toWork(sum),
    dispatchMs: percentiles(workPerFrame, 'dispatchMs'),
    emits: percentiles(workPerFrame, 'emits'),
    deliveries: percentiles(workPerFrame, 'deliveries'),
  };
}

/** Builds the result of `Profiler.summary` from the kept frames. */
export function summarize(frames: readonly Frame[]): Summary {
  const records = frames.map((frame) => frame._record);
  const frameMs = percentiles(records, 'frameMs');
  const within = sumStats(frames.map((frame) => frame._within));
  const between = sumStats(frames.map((frame) => frame._between));
  const part = (name: 'within' | 'between'): Work[] => records.map((record) => record[name]);
  return {
    frames: records.length,
    frameMs,
    added: percentiles(records, 'added'),
    removed: percentiles(records, 'removed'),
    live: percentiles(records, 'live'),
    ...summarizeWork(records, sumStats([between, within])),
    within: summarizeWork(part('within'), within),
    between: summarizeWork(part('between'), between),
    worstFrame: records.find((record) => record.frameMs === frameMs.max),
  };
}
