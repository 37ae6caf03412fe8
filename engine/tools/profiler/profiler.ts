import {
  attachProbe,
  checkOptions,
  COUNT,
  countsOf,
  detachProbe,
  disposeKey,
  FLAG,
  type Hub,
  hubOf,
  keepRaw,
  probesOf,
} from '../../core/internal.js';
import type { EventBus } from '../../index.js';
import { Census } from './census.js';
import { type Frame, slowestFirst } from './frame.js';
import { Recorder } from './recorder.js';
import { summarize } from './summary.js';
import { buildTrace } from './trace.js';
import type { FrameRecord, Leak, ProfilerOptions, Summary, Trace } from './types.js';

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
  readonly #hub: Hub;
  readonly #census: Census;
  readonly #recorder = new Recorder();
  readonly #capacity: number;
  readonly #frames: Frame[] = [];
  #index = 0;
  #start = performance.now();
  #firstSpan = 0;
  /** As they stood when the last frame ended. */
  #counts: ReturnType<typeof countsOf>;

  static {
    keepRaw(this, 'Profiler');
  }

  /** Attaches to a bus, which may be running. A bus takes one profiler at a time. */
  constructor(bus: EventBus, options: ProfilerOptions = {}) {
    const hub = hubOf(bus);
    checkOptions(options, { frames: COUNT, captureSites: FLAG });
    if (probesOf(hub).some((probe) => probe instanceof Recorder)) {
      throw new Error('This bus has a Profiler. Share it, or dispose it first.');
    }
    this.#hub = hub;
    this.#capacity = options.frames ?? 600;
    this.#census = new Census(hub, this.#capacity, options.captureSites ?? false);
    this.#counts = countsOf(hub);
    attachProbe(hub, this.#census);
    attachProbe(hub, this.#recorder);
  }

  /** The latest frames, oldest first. */
  get frames(): readonly FrameRecord[] {
    return this.#frames.map((frame) => frame._record);
  }

  /** Starts a frame's clock. Without this call, a frame starts where the last one ended. */
  beginFrame(): void {
    this.#start = performance.now();
    this.#firstSpan = this.#recorder._spans._next;
  }

  /** Ends the frame, keeps its record, and returns it. */
  endFrame(): FrameRecord {
    const sheet = this.#recorder._takeSheet();
    const end = performance.now();
    const events = slowestFirst(sheet._events);
    const total = (field: 'selfMs' | 'emits' | 'deliveries'): number =>
      events.reduce((sum, event) => sum + event[field], 0);
    const counts = countsOf(this.#hub);
    const added = counts._added - this.#counts._added;
    const record: FrameRecord = {
      index: this.#index++,
      frameMs: end - this.#start,
      dispatchMs: total('selfMs'),
      emits: total('emits'),
      deliveries: total('deliveries'),
      added,
      removed: added - (counts._live - this.#counts._live),
      live: counts._live,
      events,
      handlers: slowestFirst(sheet._handlers),
    };
    if (this.#attached) {
      const span = { _start: this.#start, _end: end, _firstSpan: this.#firstSpan };
      this.#frames.push({ ...sheet, ...span, _record: record });
      if (this.#frames.length > this.#capacity) this.#frames.shift();
      this.#census._endFrame();
    }
    this.#counts = counts;
    this.beginFrame();
    return record;
  }

  /** Percentiles, totals and the worst of the kept frames. */
  summary(): Summary {
    return summarize(this.#frames);
  }

  /** The kept frames in Chrome's Trace Event Format, with their latest emits and handlers. */
  toTrace(): Trace {
    return buildTrace(this.#frames, this.#recorder._spans);
  }

  /** The groups of subscriptions that keep growing or whose owner is destroyed, largest first. */
  leaks(): Leak[] {
    return this.#attached ? this.#census._leaks() : [];
  }

  /** Detaches from the bus. The kept frames, their summary and their trace stay as they are. */
  dispose(): void {
    detachProbe(this.#hub, this.#census);
    detachProbe(this.#hub, this.#recorder);
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  get #attached(): boolean {
    return probesOf(this.#hub).includes(this.#recorder);
  }
}
