import type { BusView } from '../../core/internal/tools.js';
import type { Frame } from './frame.js';
import type { Recorder } from './recorder.js';
import { BLANK, sumOf, workIn } from './sheet.js';
import type { FrameRecord } from './types.js';

/** Cuts what a recorder gathers into frames, from the moment that it is made. */
export class Framer {
  /** Of the frame that is open. */
  _firstSpan: number;
  readonly #view: BusView;
  readonly #recorder: Recorder;
  #index = 0;
  #start: number;
  #between = BLANK;
  /** As they stood when the last frame ended. */
  #counts: ReturnType<BusView['_counts']>;

  constructor(view: BusView, recorder: Recorder) {
    this.#view = view;
    this.#recorder = recorder;
    this.#counts = view._counts();
    ({ _now: this.#start, _span: this._firstSpan } = recorder._cut());
    recorder._takeSheet();
  }

  _begin(): void {
    const { _span: span } = this.#recorder._cut();
    if (span > this._firstSpan) this.#between = sumOf([this.#between, this.#recorder._takeSheet()]);
    this._firstSpan = span;
    this._restartClock();
  }

  /** Keeps the profiler's own bookkeeping out of the open frame. */
  _restartClock(): void {
    this.#start = performance.now();
  }

  _end(): Frame {
    const { _now: end, _span: until } = this.#recorder._cut();
    const between = this.#between;
    const within = this.#recorder._takeSheet();
    const work = workIn(within);
    const counts = this.#view._counts();
    const added = counts._added - this.#counts._added;
    const record: FrameRecord = {
      index: this.#index++,
      frameMs: end - this.#start,
      added,
      removed: added - (counts._live - this.#counts._live),
      live: counts._live,
      ...(between === BLANK ? work : workIn(sumOf([between, within]))),
      within: work,
      between: workIn(between),
    };
    const stretch = { _start: this.#start, _end: end, _from: this._firstSpan, _until: until };
    this.#counts = counts;
    this.#between = BLANK;
    this._firstSpan = until;
    return { _record: record, _within: within, _between: between, ...stretch };
  }
}
