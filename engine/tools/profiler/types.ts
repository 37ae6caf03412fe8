/** The options of `new Profiler`. */
export interface ProfilerOptions {
  /** How many of the latest frames to keep. The default is 600. */
  readonly frames?: number | undefined;
  /** Note the line that makes each subscription, for `leaks`. It costs a stack trace each time. */
  readonly captureSites?: boolean | undefined;
  /** Watch whether destroyed owners get collected, for `uncollected`. It slows the collector. */
  readonly watchDestroyed?: boolean | undefined;
  /** Draw frames, emits and handlers as a track in Chrome's Performance panel while that records. */
  readonly devtoolsTrack?: boolean | undefined;
}

/** What the events of one class did. */
export interface EventStats {
  /** The class's `eventName`. */
  readonly name: string;
  /** How many were emitted or flushed. A replay is a delivery, and not an emit. */
  readonly emits: number;
  /** How many handler calls they made. */
  readonly deliveries: number;
  /** How many of the emits called no handler. */
  readonly unheard: number;
  /** The time that they took, without the emits nested in them. */
  readonly selfMs: number;
}

/** What one handler did with the events of one class. */
export interface HandlerStats {
  /** `Owner.method`, or the function's name if it has no owner. */
  readonly name: string;
  /** The `eventName` of the class. */
  readonly event: string;
  /** How many times it was called. */
  readonly calls: number;
  /** The time that it took, without the emits nested in it. */
  readonly selfMs: number;
}

/** What was delivered in some stretch of time. */
export interface Work {
  /** The time spent delivering events, nested emits counted once. */
  readonly dispatchMs: number;
  /** How many events were emitted or flushed. */
  readonly emits: number;
  /** How many handler calls they made. */
  readonly deliveries: number;
  /** Each class that was delivered, slowest first. */
  readonly events: readonly EventStats[];
  /** Each handler that was called, slowest first. */
  readonly handlers: readonly HandlerStats[];
}

/** One frame. What happens between two frames counts toward the later one, in all but `frameMs`. */
export interface FrameRecord extends Work {
  /** Its number, from 0. */
  readonly index: number;
  /** The time from `beginFrame` to `endFrame`. */
  readonly frameMs: number;
  /** How many subscriptions were made or enabled. */
  readonly added: number;
  /** How many subscriptions were ended or disabled. */
  readonly removed: number;
  /** How many subscriptions were active at its end. */
  readonly live: number;
  /** The part of its work that was done from `beginFrame` to `endFrame`. */
  readonly within: Work;
  /** The rest: what was done after the frame before it had ended, as in a pause. */
  readonly between: Work;
}

/** How one figure is spread over the kept frames, by nearest rank. All are 0 with no frames. */
export type Percentiles = Readonly<Record<'p50' | 'p95' | 'p99' | 'max', number>>;

/** The work of the kept frames: the percentiles of each figure, and the totals below. */
export interface WorkSummary extends Readonly<
  Record<'dispatchMs' | 'emits' | 'deliveries', Percentiles>
> {
  /** Totals for each class, slowest first. */
  readonly events: readonly EventStats[];
  /** Totals for each handler, slowest first. */
  readonly handlers: readonly HandlerStats[];
}

/** The kept frames as a whole. */
export interface Summary
  extends WorkSummary, Readonly<Record<'frameMs' | 'added' | 'removed' | 'live', Percentiles>> {
  /** How many frames it covers. */
  readonly frames: number;
  /** The work within the frames alone, which a pause does not skew. */
  readonly within: WorkSummary;
  /** The work between them. */
  readonly between: WorkSummary;
  /** The frame with the longest `frameMs`. */
  readonly worstFrame: FrameRecord | undefined;
}

/** A group of subscriptions, timers or scripts that looks like a leak. */
export interface Leak {
  /** The group keeps growing; or its owners are destroyed; or what it aims at is. */
  readonly reason: 'growing' | 'destroyed' | 'target destroyed';
  /** The `eventName` of the class that they hear, `(any)` for `onAny`, or their `kind` in brackets. */
  readonly event: string;
  /** The name of their owners' class, if they have owners. */
  readonly owner: string | undefined;
  /** With `captureSites`, the line of the stack trace that made them. See `sourceOf`. */
  readonly site: string | undefined;
  /** How many there are, disabled ones included; or how many have such an owner or target. */
  readonly count: number;
  /** What they are, unless they are subscriptions. */
  readonly kind?: 'timer' | 'script' | 'whileListening';
  /** With a `kind`, their function, as `Owner.method`. */
  readonly handler?: string;
}

/** Destroyed owners of one class that have outlived a full garbage collection. */
export interface Uncollected {
  /** The name of their class. */
  readonly owner: string;
  /** How many are still in memory. */
  readonly count: number;
}

/** One entry of a trace. Times are in microseconds. */
export interface TraceEvent {
  readonly name: string;
  readonly cat: string;
  readonly ph: 'X' | 'C' | 'M';
  readonly ts: number;
  readonly dur?: number;
  readonly pid: number;
  readonly tid: number;
  readonly args: Readonly<Record<string, number | string>>;
}

/** Chrome's Trace Event Format. Save it as JSON, and open it in Perfetto or Chrome's DevTools. */
export interface Trace {
  /** Frames, emits and handlers in the order that they began, with counters for each frame. */
  readonly traceEvents: readonly TraceEvent[];
  /** The unit that viewers show. */
  readonly displayTimeUnit: 'ms';
  /** How many older emits and runs of calls it had no room for, and how many frames lack some. */
  readonly omitted: { readonly spans: number; readonly frames: number };
}
