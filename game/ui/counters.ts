import type { Profiler } from 'knell/profiler';
import { setText } from './dom.js';

/**
 * The counters show a mean over this many frames. On a fast display or at a slow game speed, many
 * frames have no step, so the value for a single frame would often drop to 0.
 */
const AVERAGED_FRAMES = 20;

/** Shows the number of subscriptions, and how many are added and removed per frame. */
export function showCounters(profiler: Profiler): void {
  const frames = profiler.frames.slice(-AVERAGED_FRAMES);
  if (frames.length === 0) return;
  setText('live', frames.at(-1)!.live);
  for (const counter of ['added', 'removed'] as const) {
    setText(counter, frames.reduce((sum, frame) => sum + frame[counter], 0) / frames.length);
  }
}
