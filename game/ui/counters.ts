import type { Profiler } from 'knell/profiler';
import { setText } from './dom.js';

/** On a fast screen or at a slow speed, many frames have no step, so one frame would flicker to 0. */
const AVERAGED_FRAMES = 20;

export function showCounters(profiler: Profiler): void {
  const frames = profiler.frames.slice(-AVERAGED_FRAMES);
  if (frames.length === 0) return;
  setText('live', frames.at(-1)!.live);
  for (const counter of ['added', 'removed'] as const) {
    setText(counter, frames.reduce((sum, frame) => sum + frame[counter], 0) / frames.length);
  }
}
