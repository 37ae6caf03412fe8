/** What delivery knows of the layers above it. */
import type { Errors } from '../checks/error-list.js';
import type { Channel, ChannelInfo } from '../store/channel.js';
import type { AnyHandler, EndCause, Row, StoredBag, StoreProbe } from '../store/types.js';
import type { TimeScale } from './scaled-ticks.js';

/** Where an error came from. */
export interface ErrorContext {
  /** The event being delivered. */
  readonly event: object;
  /** The handler of the subscription that failed. */
  readonly handler: (event: never) => unknown;
  /** The owner of its bag, if it has one. */
  readonly owner: unknown;
}

/** @internal A bag, as delivery sees it. */
export interface DeliveryBag extends StoredBag {
  readonly _disposed: boolean;
  readonly _timeScale: TimeScale;
  readonly _weakOwner: WeakRef<object> | undefined;
  /** Whether it has given out a signal, and aborted that. */
  readonly _aborted: boolean;
}

/** @internal Users' code that a change calls for. It waits until the store is whole again. */
export interface DeferredTask {
  _run(): Errors;
}

/** @internal An emit of an event with a target. Its `_target` is `undefined` once it has finished. */
export interface TargetedEmit {
  _channel: Channel;
  _target: unknown;
  _startVersion: number;
  /** The waits whose target was dropped during this emit. They end with it. */
  readonly _sparedWaits: { _end(cause: EndCause): void }[];
}

/** @internal Collects the promises that the handlers of one `emitAsync` return. */
export interface PromiseCollector {
  /** These two tell its event from the events that its handlers emit. */
  readonly _depth: number;
  readonly _type: unknown;
  /** `onRejected` passes an error to `onError`, and returns what is left to throw. */
  _add(promise: Promise<unknown>, bag: DeliveryBag, onRejected: (error: unknown) => Errors): void;
}

/** @internal How an event came to be delivered. A `stale` one is flushed under rule 13. */
export type Origin = 'emit' | 'flush' | 'stale' | 'replay';

/**
 * @internal What the core tells a tool. A probe must not throw, and must not change the bus. One
 * that is attached in the middle of an emit may get some of its calls, and gets no `exit`.
 */
export interface Probe extends StoreProbe {
  /**
   * A public method that may subscribe or retain has been called. The first frame of `trace` is that
   * method and the second its caller: each makes the trace itself, as a minifier may inline the rest.
   * A free function also passes itself, so that a minifier cannot dissolve it in its one caller.
   */
  site?(trace: Error, self?: Function): void;
  /** A delivery begins. `target` is what it is routed by: read only if someone aims at its class. */
  enter?(channel: ChannelInfo, event: object, origin: Origin, target: unknown): void;
  /** The innermost delivery is over. */
  exit?(channel: ChannelInfo, event: object): void;
  /**
   * A handler, timer or script is about to be called, and its row has not yet ended. A probe with
   * this hook makes every emit take the slow path.
   */
  call?(row: Row, handler: AnyHandler, owner: unknown): void;
  /** The innermost such call is over. */
  called?(): void;
  /** A filter is about to be asked. If no `call` for its row follows, it had the last word. */
  filter?(row: Row): void;
  /** Subscribing changed nothing, as this row is the same subscription. */
  duplicate?(row: Row): void;
  /** A bag has a new parent, or none. Its rows have yet to pause or resume with that. */
  reparented?(bag: object): void;
  /** An event has been retained. Its emit follows. */
  retain?(channel: ChannelInfo, event: object): void;
  enqueue?(channel: ChannelInfo, event: object): void;
  /** A flush begins that is not inside another. */
  flush?(): void;
  /** The queued events have been forgotten. */
  discard?(): void;
}
