import type { Profiler } from 'knell/profiler';
import { show } from './page.js';

/** On a fast screen or at a slow speed, many frames have no step, so one frame would flicker to 0. */
const MEAN_OF = 20;

export function showCounters(profiler: Profiler): void {
  const frames = profiler.frames.slice(-MEAN_OF);
  if (frames.length === 0) return;
  show('live', frames.at(-1)!.live);
  for (const figure of ['added', 'removed'] as const) {
    show(figure, frames.reduce((sum, frame) => sum + frame[figure], 0) / frames.length);
  }
}
