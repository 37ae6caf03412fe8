import type { Frame } from './frame.js';
import { type Sheet, sumOf, workIn } from './sheet.js';
import type { Percentiles, Summary, Work, WorkSummary } from './types.js';

function percentiles<Figure extends string>(
  records: readonly Readonly<Record<NoInfer<Figure>, number>>[],
  figure: Figure,
): Percentiles {
  const sorted = Float64Array.from(records, (record) => record[figure]).sort();
  const at = (percent: number): number =>
    sorted[Math.ceil((sorted.length * percent) / 100) - 1] ?? 0;
  return { p50: at(50), p95: at(95), p99: at(99), max: at(100) };
}

function summarizeWork(each: readonly Work[], sum: Sheet): WorkSummary {
  return {
    ...workIn(sum),
    dispatchMs: percentiles(each, 'dispatchMs'),
    emits: percentiles(each, 'emits'),
    deliveries: percentiles(each, 'deliveries'),
  };
}

export function summarize(frames: readonly Frame[]): Summary {
  const records = frames.map((frame) => frame._record);
  const frameMs = percentiles(records, 'frameMs');
  const within = sumOf(frames.map((frame) => frame._within));
  const between = sumOf(frames.map((frame) => frame._between));
  const part = (name: 'within' | 'between'): Work[] => records.map((record) => record[name]);
  return {
    frames: records.length,
    frameMs,
    added: percentiles(records, 'added'),
    removed: percentiles(records, 'removed'),
    live: percentiles(records, 'live'),
    ...summarizeWork(records, sumOf([between, within])),
    within: summarizeWork(part('within'), within),
    between: summarizeWork(part('between'), between),
    worstFrame: records.find((record) => record.frameMs === frameMs.max),
  };
}
