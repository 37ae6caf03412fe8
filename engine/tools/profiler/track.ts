import type { Frame } from './frame.js';
import { place, slicesIn } from './slices.js';
import type { Spans } from './spans.js';

const COLORS = { frame: 'secondary-light', emit: 'primary', handler: 'tertiary' };

/** Chrome's form of it, from version 134 on. Unlike `performance.measure`, it keeps nothing. */
interface Stamping {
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
const millis = (micros: number): number => (micros + 0.25) / 1000;

/** A track in Chrome's Performance panel. It is drawn after a frame, so that no handler pays. */
export class Track {
  #nextSpan = 0;
  #free = 0;

  /** Draws a frame, and the spans since the last one. */
  _draw(frame: Frame, spans: Spans): void {
    const slices = slicesIn([frame], spans, this.#nextSpan, frame._until);
    this.#nextSpan = frame._until;
    this.#free = place(slices, 1, this.#free);
    // Of two slices with the same times, Chrome takes the one that came later for the parent.
    for (const { _kind: kind, _name: name, _start: start, _end: end } of slices.reverse()) {
      (console as Stamping).timeStamp?.(
        name,
        millis(start),
        millis(end),
        'Knell',
        undefined,
        COLORS[kind],
      );
    }
  }
}
