/** The options of `new Profiler`. */
export interface ProfilerOptions {
  /** How many of the latest frames to keep. The default is 600. */
  readonly frames?: number | undefined;
  /**
   * Records the line that creates each subscription, listener, timer, tween and script, for
   * `Leak.site` and the inspector's `FollowedSubscription.site`. Each one
   * then costs a stack trace. The default is `false`.
   */
  readonly captureSites?: boolean | undefined;
  /**
   * Tracks whether destroyed owners are garbage collected, for `uncollected()`. This slows garbage
   * collection. The default is `false`.
   */
  readonly watchDestroyed?: boolean | undefined;
  /**
   * Draws frames, emits and handlers as a track in Chrome's Performance panel while it is
   * recording. The default is `false`.
   */
  readonly devtoolsTrack?: boolean | undefined;
}

/** The measurements of one event class. */
export interface EventStats {
  /**
   * The class's `eventName`. The calls of listeners are listed under a name such as
   * `(listener) resize`, and the scripts that `waitFor` resumed under `(waitFor)`. These entries
   * have deliveries but no emits. After 500 different event names, a new one counts as `(other)`.
   */
  readonly name: string;
  /** How many events were emitted or flushed. A replay counts as a delivery, but not as an emit. */
  readonly emits: number;
  /** How many handler calls these events caused. */
  readonly deliveries: number;
  /** How many of the emits called no handler. */
  readonly unheard: number;
  /** The time spent delivering these events, in milliseconds, excluding nested emits. */
  readonly selfMs: number;
}

/** The measurements of one handler for one event class. */
export interface HandlerStats {
  /** The handler's name as `Owner.method`, or only the function's name if it has no owner. */
  readonly name: string;
  /** The `name` of the `EventStats` that the calls belong to. */
  readonly event: string;
  /** How many times the handler was called. */
  readonly calls: number;
  /** The time spent in the handler, in milliseconds, excluding nested emits. */
  readonly selfMs: number;
}

/** The events that were delivered in a period of time, and what they cost. */
export interface Work {
  /** The time spent delivering events, in milliseconds. A nested emit is counted only once. */
  readonly dispatchMs: number;
  /** How many events were emitted or flushed. */
  readonly emits: number;
  /** How many times a handler, listener, timer or script was called. */
  readonly deliveries: number;
  /** The measurements of each event class that was delivered, slowest first. */
  readonly events: readonly EventStats[];
  /** The measurements of each handler that was called, slowest first. */
  readonly handlers: readonly HandlerStats[];
}

/**
 * The measurements of one frame. Work done between two frames counts toward the later frame, in
 * every field except `frameMs` and `within`.
 */
export interface FrameRecord extends Work {
  /** The frame's number, starting at 0. */
  readonly index: number;
  /** The time from `beginFrame` to `endFrame`, in milliseconds. */
  readonly frameMs: number;
  /** How many subscriptions were created or resumed. */
  readonly added: number;
  /** How many subscriptions were ended or paused. */
  readonly removed: number;
  /**
   * How many subscriptions were listening at the end of the frame. While the bus has timers, this
   * includes the two subscriptions of its clock. While it has owned tweens, this includes one more.
   */
  readonly live: number;
  /** The work that was done between `beginFrame` and `endFrame`. */
  readonly within: Work;
  /** The work that was done after the previous frame ended and before this one began. */
  readonly between: Work;
}

/**
 * The median, the 95th and 99th percentiles and the maximum of one measurement over the kept
 * frames, by the nearest-rank method. All are 0 if there are no frames.
 */
export type Percentiles = Readonly<Record<'p50' | 'p95' | 'p99' | 'max', number>>;

/**
 * The work of the kept frames: the `Percentiles` of `dispatchMs`, `emits` and `deliveries` per
 * frame, and totals for each event class and handler.
 */
export interface WorkSummary extends Readonly<
  Record<'dispatchMs' | 'emits' | 'deliveries', Percentiles>
> {
  /** Totals for each class, slowest first. */
  readonly events: readonly EventStats[];
  /** Totals for each handler, slowest first. */
  readonly handlers: readonly HandlerStats[];
}

/**
 * A summary of the kept frames. It adds the `Percentiles` of `frameMs`, `added`, `removed` and
 * `live`, which are described in `FrameRecord`.
 */
export interface Summary
  extends WorkSummary, Readonly<Record<'frameMs' | 'added' | 'removed' | 'live', Percentiles>> {
  /** How many frames the summary covers. */
  readonly frames: number;
  /**
   * Only the work done inside frames. Events emitted while the game loop is stopped do not affect
   * it.
   */
  readonly within: WorkSummary;
  /** Only the work done between frames. */
  readonly between: WorkSummary;
  /** The frame with the longest `frameMs`, or `undefined` if there are no frames. */
  readonly worstFrame: FrameRecord | undefined;
}

/** A group of subscriptions, listeners, timers, tweens or scripts that looks like a leak. */
export interface Leak {
  /**
   * Why the group is reported: it keeps growing, its owners are destroyed, or its targets are
   * destroyed. The target of a listener is its source.
   */
  readonly reason: 'growing' | 'destroyed' | 'target destroyed';
  /**
   * The `eventName` of the class that the subscriptions receive, or `(any)` for `onAny`. If the
   * group has a `kind`, this is the kind in parentheses, such as `(timer)`.
   */
  readonly event: string;
  /** The class name of the owners, or `undefined` if there is no owner. */
  readonly owner: string | undefined;
  /**
   * The stack frame that created the group's members, if `captureSites` is on. In a bundled page,
   * pass it to `sourceOf`. For a script's wait, it is the frame that started the script. For a
   * followed tween in a bundle, it has several frames, and `sourceOf` finds yours.
   */
  readonly site: string | undefined;
  /**
   * For `growing`, the size of the group, including paused members. Of those that are off stage,
   * only the ones that have piled up count. Otherwise, how many members have a destroyed owner or target.
   */
  readonly count: number;
  /** What the group's members are. It is absent for subscriptions. */
  readonly kind?:
    'timer' | 'script' | 'whileListening' | 'listener' | 'tween' | 'wait' | 'pause' | 'factor';
  /**
   * The members' function, as `Owner.method`. It is present only if `kind` is. A tween has one only
   * if a script is waiting for it, and a wait, a pause or a factor has none.
   */
  readonly handler?: string;
  /**
   * For listeners, the name of their event, or `(signal)`. For tweens, their type, such as
   * `GSAP tween`.
   */
  readonly label?: string;
}

/** The destroyed owners of one class that are still in memory after a full garbage collection. */
export interface Uncollected {
  /** The name of their class. */
  readonly owner: string;
  /** How many are still in memory. */
  readonly count: number;
}

/** One entry of a trace. Times are in microseconds. */
export interface TraceEvent {
  /** The name of the frame, event class, handler or counter. */
  readonly name: string;
  /** The category: `frame`, `emit`, `handler` or `__metadata`. */
  readonly cat: string;
  /** The type of entry: `X` for a slice with a duration, `C` for a counter, or `M` for metadata. */
  readonly ph: 'X' | 'C' | 'M';
  /** The start time. */
  readonly ts: number;
  /** The duration, if `ph` is `X`. */
  readonly dur?: number;
  /** The process id, which is always 1. */
  readonly pid: number;
  /** The thread id, which is always 1. */
  readonly tid: number;
  /** The values that a viewer shows for the entry, such as the number of calls. */
  readonly args: Readonly<Record<string, number | string>>;
}

/**
 * A trace in Chrome's Trace Event Format. Save it as JSON, and open it in Perfetto or Chrome's
 * Performance panel.
 */
export interface Trace {
  /** Frames, emits and handlers in the order that they began, with counters for each frame. */
  readonly traceEvents: readonly TraceEvent[];
  /** The unit that viewers show. */
  readonly displayTimeUnit: 'ms';
  /** What did not fit in the trace. Each affected frame has `omittedSpans` in its `args`. */
  readonly omitted: {
    /** How many spans (emits, and runs of calls to one handler) were left out. */
    readonly spans: number;
    /** How many frames lost at least one span. */
    readonly frames: number;
  };
}
