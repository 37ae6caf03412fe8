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
 * Measures a bus frame by frame: what each event and handler costs, and what is leaking.
 *
 * @example
 * const profiler = new Profiler(bus);
 * profiler.beginFrame();
 * bus.emit(new Tick(16));
 * console.table(profiler.endFrame().handlers);
 */
export class Profiler {
  /** @internal For the overlay, which inspects the same bus. */
  readonly _bus: EventBus;
  readonly #view: BusView;
  readonly #capacity: number;
  readonly #timing = new TimingProbe();
  readonly #counter: SubscriptionCounter;
  readonly #destroyedOwners: DestroyedOwnerTracker | undefined;
  readonly #track: DevtoolsTrack | undefined;
  readonly #probes: Probe[];
  #splitter!: FrameSplitter;
  #history!: FrameHistory;

  static {
    brandAsNonReactive(this, 'Profiler');
  }

  /** Attaches to a bus, which may be running. A bus takes one profiler at a time. */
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
    const sites = options.captureSites ? new CallSiteProbe() : undefined;
    this._bus = view._bus as EventBus;
    this.#view = view;
    this.#capacity = options.frames ?? 600;
    this.#counter = new SubscriptionCounter(view, this.#capacity, sites);
    this.#destroyedOwners = options.watchDestroyed ? new DestroyedOwnerTracker(view) : undefined;
    this.#track = options.devtoolsTrack ? new DevtoolsTrack() : undefined;
    this.#probes = [sites ?? [], this.#destroyedOwners ?? [], this.#counter, this.#timing].flat();
    for (const probe of this.#probes) view._attach(probe);
    this.reset();
  }

  /** The latest frames, oldest first. */
  get frames(): readonly FrameRecord[] {
    return this.#history._frames.map((frame) => frame._record);
  }

  /** Starts a frame's clock. Without this call, a frame starts where the last one ended. */
  beginFrame(): void {
    this.#splitter._begin();
  }

  /** Ends the frame, keeps its record, and returns it. */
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

  /** Percentiles, totals and the worst of the kept frames. */
  summary(): Summary {
    return summarize(this.#history._frames);
  }

  /** The kept frames in Chrome's Trace Event Format, with the latest spans and the worst frame's. */
  toTrace(): Trace {
    return this.#history._toTrace();
  }

  /** The groups that keep growing, or whose owner or target is destroyed, largest first. */
  leaks(): Leak[] {
    return this.#attached ? this.#counter._leaks() : [];
  }

  /** With `watchDestroyed`, the destroyed owners that something still holds, largest group first. */
  uncollected(): Uncollected[] {
    return this.#destroyedOwners && this.#attached ? this.#destroyedOwners._list() : [];
  }

  /** Forgets all that it has measured, and starts again at frame 0. Subscriptions keep their sites. */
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

  /** Detaches from the bus. The kept frames, their summary and their trace stay as they are. */
  dispose(): void {
    for (const probe of this.#probes) this.#view._detach(probe);
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  get #attached(): boolean {
    return this.#view._probes.includes(this.#timing);
  }
}
