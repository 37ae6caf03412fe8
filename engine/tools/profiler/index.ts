export { Profiler } from './profiler.js';
export { sourceOf } from './source-of.js';
export type {
  EventStats,
  FrameRecord,
  HandlerStats,
  Leak,
  Percentiles,
  ProfilerOptions,
  Summary,
  Trace,
  Uncollected,
  Work,
  WorkSummary,
} from './types.js';
