/** The interfaces through which delivery sees the layers above it. */
import type { Errors } from '../checks/error-list.js';
import type { Channel, ChannelInfo } from '../store/channel.js';
import type { AnyHandler, EndCause, Row, StoredBag, StoreProbe } from '../store/types.js';
import type { TimeScale } from './scaled-ticks.js';

/** The second argument of `onError`, which tells where an error came from. */
export interface ErrorContext {
  /**
   * The event that was being delivered. For a timer, this is the `Tick`. For a listener, it is an
   * event named `(listener)`. For a script outside any emit, it is an event named `(no event)`.
   */
  readonly event: object;
  /** The handler that failed, or whose filter failed. */
  readonly handler: (event: never) => unknown;
  /** The owner of the handler's bag, if the bag has one. */
  readonly owner: unknown;
}

/** @internal A bag, as delivery sees it. */
export interface DeliveryBag extends StoredBag {
  readonly _disposed: boolean;
  readonly _timeScale: TimeScale;
  readonly _weakOwner: WeakRef<object> | undefined;
  /** Whether a user has read the bag's `signal`, and that signal has been aborted. */
  readonly _aborted: boolean;
}

/** @internal Work that may run user code, and so must wait until the store is consistent again. */
export interface DeferredTask {
  _run(): Errors;
}

/** @internal An emit of an event with a target. `_target` is `undefined` after the emit. */
export interface TargetedEmit {
  _channel: Channel;
  _target: unknown;
  _startVersion: number;
  /**
   * The waits, such as `next`, whose target was dropped during this emit. They end when it does.
   */
  readonly _sparedWaits: { _end(cause: EndCause): void }[];
}

/** @internal Collects the promises that the handlers of one `emitAsync` return. */
export interface PromiseCollector {
  /**
   * `_depth` and `_type` distinguish the event of this `emitAsync` from events that its handlers
   * emit.
   */
  readonly _depth: number;
  readonly _type: unknown;
  /**
   * `onRejected` passes an error to `onError`, and returns the errors that must still be thrown.
   */
  _add(promise: Promise<unknown>, bag: DeliveryBag, onRejected: (error: unknown) => Errors): void;
}

/**
 * @internal How an event came to be delivered. A `stale` event is a queued one whose target was
 * dropped while it waited (rule 13).
 */
export type Origin = 'emit' | 'flush' | 'stale' | 'replay';

/**
 * @internal The hooks through which the core reports to a tool. A probe must not throw, and must
 * not change the bus. A probe that is attached during an emit may get some of that emit's calls,
 * but gets no `exit` for it.
 */
export interface Probe extends StoreProbe {
  /**
   * A public method that may subscribe or retain has been called. The first frame of `trace` is
   * that method, and the second is its caller. Each method creates the trace itself, because a
   * minifier may inline a shared helper and so change the frames. A free function also passes
   * itself as `self`, so that a minifier cannot inline it into its only caller.
   */
  site?(trace: Error, self?: Function): void;
  /**
   * The delivery of an event begins. `target` is `undefined` unless some subscription to the
   * event's class, or to a base class, has a target.
   */
  enter?(channel: ChannelInfo, event: object, origin: Origin, target: unknown): void;
  /** The innermost delivery is over. */
  exit?(channel: ChannelInfo, event: object): void;
  /**
   * A handler, timer, script or listener is about to be called, and its row has not ended yet. This
   * may happen outside any emit. A probe with this hook makes every emit take the slow path.
   */
  call?(row: Row, handler: AnyHandler, owner: unknown): void;
  /** The innermost call that the `call` hook reported is over. */
  called?(): void;
  /** A filter is about to be called. If no `call` for its row follows, the handler was skipped. */
  filter?(row: Row): void;
  /** A call of `on` or `listen` changed nothing, because it would have duplicated this row. */
  duplicate?(row: Row): void;
  /**
   * A bag has moved to a new parent, or to none. The move has not paused or resumed its rows yet.
   */
  reparented?(bag: object): void;
  /** An event has been retained. Its emit follows. */
  retain?(channel: ChannelInfo, event: object): void;
  enqueue?(channel: ChannelInfo, event: object): void;
  /** A flush begins. A flush inside another is not reported. */
  flush?(): void;
  /** The queued events have been forgotten. */
  discard?(): void;
}
