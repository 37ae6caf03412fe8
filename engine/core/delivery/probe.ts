/**
 * How the core reports to the tools, such as the profiler and the inspector. A row is the number by
 * which the store knows one subscription or resource.
 */

import type { ChannelInfo } from '../store/channel.js';
import type { AnyHandler, Row, StoreProbe } from '../store/types.js';

/**
 * How an event came to be delivered. A `stale` event is a queued one whose target was
 * dropped while it waited (rule 13).
 */
export type Origin = 'emit' | 'flush' | 'stale' | 'replay';

/**
 * The hooks through which the core reports to a tool. A probe must not throw, and must
 * not change the bus. A probe that is attached during an emit may get some of that emit's calls,
 * but gets no `exit` for it.
 */
export interface Probe extends StoreProbe {
  /**
   * A public method that may subscribe or retain has been called. The first frame of `trace` is
   * that method, and the second is its caller. Each method creates the trace itself, because a
   * minifier may inline a shared helper and so change the frames. No probe reads `self`: a
   * free function passes itself there, because a minifier does not inline a function that is used as
   * a value.
   * If `isIndirect` is set, frames of libraries come between the method and the user's code.
   */
  site?(trace: Error, self?: Function, isIndirect?: boolean): void;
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
  /** Returns `true` to keep a bag's rows from being parked. The tool then keeps its owner alive. */
  keeps?(row: Row): boolean;
  /** An event has been retained. Its emit follows. */
  retain?(channel: ChannelInfo, event: object): void;
  enqueue?(channel: ChannelInfo, event: object): void;
  /** A flush begins. A flush inside another is not reported. */
  flush?(): void;
  /** The queued events have been forgotten. */
  discard?(): void;
}
