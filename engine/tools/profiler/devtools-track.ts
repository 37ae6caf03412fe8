import type { Frame } from './frame.js';
import { assignTimes, buildSlices } from './slices.js';
import type { SpanBuffer } from './span-buffer.js';

const COLORS = { frame: 'secondary-light', emit: 'primary', handler: 'tertiary' };

/**
 * The extended `console.timeStamp` of Chrome 134 and later. Unlike `performance.measure`, it stores
 * nothing unless DevTools is recording.
 */
interface ChromeConsole {
  timeStamp?(
    label: string,
    startMs: number,
    endMs: number,
    track: string,
    group: undefined,
    color: string,
  ): void;
}

/**
 * Chrome converts the result back to whole microseconds. The extra quarter stops a floating-point
 * error from making it one too low.
 */
const toMilliseconds = (microseconds: number): number => (microseconds + 0.25) / 1000;

/**
 * Draws a custom track in Chrome's Performance panel. It draws after each frame has ended, so that
 * it adds nothing to the measured time of handlers.
 */
export class DevtoolsTrack {
  #nextSpan = 0;
  #nextFreeTime = 0;

  /** Draws a frame, and every span since the previous frame. */
  _draw(frame: Frame, spans: SpanBuffer): void {
    const slices = buildSlices([frame], spans, this.#nextSpan, frame._endSpan);
    this.#nextSpan = frame._endSpan;
    this.#nextFreeTime = assignTimes(slices, 1, this.#nextFreeTime);
    // If two slices have the same times, Chrome treats the one that was reported later as the
    // parent. So report the children first.
    for (const { _kind: kind, _name: name, _start: start, _end: end } of slices.reverse()) {
      (console as ChromeConsole).timeStamp?.(
        name,
        toMilliseconds(start),
        toMilliseconds(end),
        'Knell',
        undefined,
        COLORS[kind],
      );
    }
  }
}
