import {
  brandAsNonReactive,
  checkOptions,
  disposeKey,
  OPTION,
} from '../../core/internal/checks.js';
import { type BusView, type Probe, viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { CallSiteProbe } from '../shared/call-site-probe.js';
import { DestroyedOwnerTracker } from './destroyed-owner-tracker.js';
import { DevtoolsTrack } from './devtools-track.js';
import { FrameHistory } from './frame-history.js';
import { FrameSplitter } from './frame-splitter.js';
import { SubscriptionCounter } from './subscription-counter.js';
import { summarize } from './summary.js';
import { TimingProbe } from './timing-probe.js';
import type { FrameRecord, Leak, ProfilerOptions, Summary, Trace, Uncollected } from './types.js';

/**
 * Measures a bus frame by frame: what each event and handler costs, and what is leaking. It does
 * not change how events are delivered, and keeps no owner, handler or event alive.
 * @example
 * const profiler = new Profiler(bus);
 * profiler.beginFrame();
 * bus.emit(new Tick(16));
 * console.table(profiler.endFrame().handlers);
 */
export class Profiler {
  /** @internal The overlay reads this to inspect the same bus. */
  readonly _bus: EventBus;
  readonly #view: BusView;
  readonly #capacity: number;
  readonly #timing: TimingProbe;
  readonly #counter: SubscriptionCounter;
  readonly #destroyedOwners: DestroyedOwnerTracker | undefined;
  readonly #track: DevtoolsTrack | undefined;
  readonly #probes: Probe[];
  #splitter!: FrameSplitter;
  #history!: FrameHistory;

  static {
    brandAsNonReactive(this, 'Profiler');
  }

  /**
   * Attaches a profiler to a bus, which may already be in use. It measures the emits that begin
   * from now on.
   *
   * @param bus - The bus to measure.
   * @param options - How many frames to keep, and which extra checks to turn on.
   * @throws `TypeError` if `bus` is not an `EventBus`, or an option is unknown or invalid.
   * @throws `Error` if the bus already has a profiler that has not been disposed.
   */
  constructor(bus: EventBus, options: ProfilerOptions = {}) {
    const view = viewOf(bus);
    checkOptions(options, {
      frames: OPTION._count,
      captureSites: OPTION._flag,
      watchDestroyed: OPTION._flag,
      devtoolsTrack: OPTION._flag,
    });
    if (view._probes.some((probe) => probe instanceof TimingProbe)) {
      throw new Error('This bus has a Profiler. Share it, or dispose it first.');
    }
    const sites = options.captureSites ? new CallSiteProbe(view) : undefined;
    this._bus = view._bus as EventBus;
    this.#view = view;
    this.#capacity = options.frames ?? 600;
    this.#timing = new TimingProbe(view);
    this.#counter = new SubscriptionCounter(view, this.#capacity, sites);
    this.#destroyedOwners = options.watchDestroyed ? new DestroyedOwnerTracker(view) : undefined;
    this.#track = options.devtoolsTrack ? new DevtoolsTrack() : undefined;
    this.#probes = [sites ?? [], this.#destroyedOwners ?? [], this.#counter, this.#timing].flat();
    for (const probe of this.#probes) view._attach(probe);
    this.reset();
  }

  /** The records of the latest frames, oldest first. The `frames` option sets how many are kept. */
  get frames(): readonly FrameRecord[] {
    return this.#history._frames.map((frame) => frame._record);
  }

  /**
   * Marks the start of a frame. If you do not call it, a frame starts when the previous one ends.
   */
  beginFrame(): void {
    this.#splitter._begin();
  }

  /**
   * Ends the current frame and adds its record to `frames`.
   *
   * @returns The record of the frame.
   */
  endFrame(): FrameRecord {
    const frame = this.#splitter._end();
    if (this.#attached) {
      this.#history._add(frame);
      this.#counter._groups._endFrame();
      this.#track?._draw(frame, this.#timing._spans);
    }
    this.#splitter._resetStartTime();
    return frame._record;
  }

  /**
   * Summarizes the kept frames.
   *
   * @returns Percentiles of each measurement, totals for each event class and handler, and the
   *   slowest frame.
   * @example
   * const { frameMs, handlers } = profiler.summary();
   * console.log(frameMs.p99, handlers[0]?.name);
   */
  summary(): Summary {
    return summarize(this.#history._frames);
  }

  /**
   * Exports the kept frames in Chrome's Trace Event Format. The trace has the latest 131,072 spans
   * (emits, and runs of calls to one handler), and up to as many again for the slowest frame.
   *
   * @returns An object to save as JSON and open in Perfetto or Chrome's Performance panel.
   * @example
   * writeFileSync('trace.json', JSON.stringify(profiler.toTrace()));
   */
  toTrace(): Trace {
    return this.#history._toTrace();
  }

  /**
   * Finds groups of subscriptions, listeners, timers, tweens and scripts that keep growing, or
   * whose owner or target is destroyed. The target of a listener is its source. It visits every
   * subscription, so avoid calling it in every frame.
   *
   * @returns The groups, largest first. The list is empty once the profiler is disposed.
   * @example
   * for (const leak of profiler.leaks()) console.warn(leak.reason, leak.count, leak.event, leak.site);
   */
  leaks(): Leak[] {
    return this.#attached ? this.#counter._leaks() : [];
  }

  /**
   * Finds destroyed owners that are still in memory after a full garbage collection.
   *
   * @returns A count for each class, largest first. The list is empty if the `watchDestroyed`
   *   option is off or the profiler is disposed.
   */
  uncollected(): Uncollected[] {
    return this.#destroyedOwners && this.#attached ? this.#destroyedOwners._list() : [];
  }

  /**
   * Discards the kept frames, the growth history and the uncollected owners, and starts again at
   * frame 0. Existing subscriptions keep their call sites.
   */
  reset(): void {
    this.#splitter = new FrameSplitter(this.#view, this.#timing);
    this.#history = new FrameHistory(
      this.#timing._spans,
      this.#capacity,
      this.#splitter._firstSpan,
    );
    this.#counter._groups._clearHistory();
    this.#destroyedOwners?._clear();
  }

  /** Detaches from the bus. You can still read `frames`, `summary()` and `toTrace()`. */
  dispose(): void {
    for (const probe of this.#probes) this.#view._detach(probe);
  }

  /** Calls `dispose`, so that a profiler can be declared with `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  get #attached(): boolean {
    return this.#view._probes.includes(this.#timing);
  }
}
