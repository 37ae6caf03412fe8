/** The options of `new Profiler`. */
export interface ProfilerOptions {
  /** How many of the latest frames to keep. The default is 600. */
  readonly frames?: number | undefined;
  /** Note the line that makes each subscription, for `leaks`. It costs a stack trace each time. */
  readonly captureSites?: boolean | undefined;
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

/** One frame. What happens between two frames counts toward the later one. */
export interface FrameRecord {
  /** Its number, from 0. */
  readonly index: number;
  /** The time from `beginFrame` to `endFrame`. */
  readonly frameMs: number;
  /** The time spent delivering events, nested emits counted once. */
  readonly dispatchMs: number;
  /** How many events were emitted or flushed. */
  readonly emits: number;
  /** How many handler calls they made. */
  readonly deliveries: number;
  /** How many subscriptions were made or enabled. */
  readonly added: number;
  /** How many subscriptions were ended or disabled. */
  readonly removed: number;
  /** How many subscriptions were active at its end. */
  readonly live: number;
  /** Each class that was delivered, slowest first. */
  readonly events: readonly EventStats[];
  /** Each handler that was called, slowest first. */
  readonly handlers: readonly HandlerStats[];
}

/** How one figure is spread over the kept frames, by nearest rank. All are 0 with no frames. */
export type Percentiles = Readonly<Record<'p50' | 'p95' | 'p99' | 'max', number>>;

/** The figures of a frame that a summary spreads. */
export type Figure = Exclude<keyof FrameRecord, 'index' | 'events' | 'handlers'>;

/** The kept frames as a whole: the percentiles of each figure, and the totals below. */
export interface Summary extends Readonly<Record<Figure, Percentiles>> {
  /** How many frames it covers. */
  readonly frames: number;
  /** Totals for each class, slowest first. */
  readonly events: readonly EventStats[];
  /** Totals for each handler, slowest first. */
  readonly handlers: readonly HandlerStats[];
  /** The frame with the longest `frameMs`. */
  readonly worstFrame: FrameRecord | undefined;
}

/** A group of subscriptions that looks like a leak. */
export interface Leak {
  /** `growing`: the group keeps growing. `destroyed`: its owners have `destroyed === true`. */
  readonly reason: 'growing' | 'destroyed';
  /** The `eventName` of the class that they hear, or `(any)` for `onAny`. */
  readonly event: string;
  /** The name of their owners' class, if they have owners. */
  readonly owner: string | undefined;
  /** With `captureSites`, the line of the stack trace that subscribed. */
  readonly site: string | undefined;
  /** How many there are, disabled ones included; for `destroyed`, how many have such an owner. */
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
}
