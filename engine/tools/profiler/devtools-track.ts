import type { Frame } from './frame.js';
import { assignTimes, buildSlices } from './slices.js';
import type { SpanBuffer } from './span-buffer.js';

const COLORS = { frame: 'secondary-light', emit: 'primary', handler: 'tertiary' };

/** Chrome's form of it, from version 134 on. Unlike `performance.measure`, it keeps nothing. */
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

/** Chrome keeps whole microseconds. The quarter makes its rounding of them come out right. */
const toMilliseconds = (microseconds: number): number => (microseconds + 0.25) / 1000;

/** A track in Chrome's Performance panel. It is drawn after a frame, so that no handler pays. */
export class DevtoolsTrack {
  #nextSpan = 0;
  #nextFreeTime = 0;

  /** Draws a frame, and the spans since the last one. */
  _draw(frame: Frame, spans: SpanBuffer): void {
    const slices = buildSlices([frame], spans, this.#nextSpan, frame._endSpan);
    this.#nextSpan = frame._endSpan;
    this.#nextFreeTime = assignTimes(slices, 1, this.#nextFreeTime);
    // Of two slices with the same times, Chrome takes the one that came later for the parent.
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
