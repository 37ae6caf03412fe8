import type { BusView } from '../../core/internal/tools.js';
import type { Frame } from './frame.js';
import { EMPTY_STATS, sumStats, toWork } from './frame-stats.js';
import type { TimingProbe } from './timing-probe.js';
import type { FrameRecord } from './types.js';

/** Divides the measurements of a `TimingProbe` into frames. The first frame starts immediately. */
export class FrameSplitter {
  /** The number of the first span in the current frame. */
  _firstSpan: number;
  readonly #view: BusView;
  readonly #timing: TimingProbe;
  #index = 0;
  #start: number;
  /** The work done between the previous frame and the current one. */
  #between = EMPTY_STATS;
  /** The bus's subscription counts at the end of the previous frame. */
  #previousCounts: ReturnType<BusView['_counts']>;

  constructor(view: BusView, timing: TimingProbe) {
    this.#view = view;
    this.#timing = timing;
    this.#previousCounts = view._counts();
    ({ _now: this.#start, _span: this._firstSpan } = timing._splitSpans());
    // Discard whatever was measured before now.
    timing._takeStats();
  }

  /** Starts the frame now. Any work since the previous frame counts as work between frames. */
  _begin(): void {
    const { _span: span } = this.#timing._splitSpans();
    if (span > this._firstSpan)
      this.#between = sumStats([this.#between, this.#timing._takeStats()]);
    this._firstSpan = span;
    this._resetStartTime();
  }

  /** Moves the frame's start to now, so that the profiler's own work is not counted in it. */
  _resetStartTime(): void {
    this.#start = performance.now();
  }

  /** Ends the current frame and returns it. The next frame starts here. */
  _end(): Frame {
    const { _now: end, _span: endSpan } = this.#timing._splitSpans();
    const between = this.#between;
    const within = this.#timing._takeStats();
    const work = toWork(within);
    const counts = this.#view._counts();
    const added = counts._added - this.#previousCounts._added;
    const record: FrameRecord = {
      index: this.#index++,
      frameMs: end - this.#start,
      added,
      removed: added - (counts._live - this.#previousCounts._live),
      live: counts._live,
      ...(between === EMPTY_STATS ? work : toWork(sumStats([between, within]))),
      within: work,
      between: toWork(between),
    };
    const range = {
      _start: this.#start,
      _end: end,
      _firstSpan: this._firstSpan,
      _endSpan: endSpan,
    };
    this.#previousCounts = counts;
    this.#between = EMPTY_STATS;
    this._firstSpan = endSpan;
    return { _record: record, _within: within, _between: between, ...range };
  }
}
