export { Profiler } from './profiler.js';
export type {
  EventStats,
  FrameRecord,
  HandlerStats,
  Leak,
  Percentiles,
  ProfilerOptions,
  Summary,
  Trace,
} from './types.js';
