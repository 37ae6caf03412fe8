import type { AnyEventClass } from '../../core/internal/checks.js';
import type { Codec } from '../codec/codec.js';

/**
 * A connection that a bridge can use: a `Worker`, a worker's `self`, a `MessagePort`, a
 * `BroadcastChannel`, or a `WebSocket` that is open or still connecting. In Node, it can also be a
 * `worker_threads` worker, its `parentPort`, or a socket of the `ws` package.
 */
export type Port =
  | { postMessage(message: never): unknown }
  | { send(text: string): unknown; readonly readyState: number };

/** The options of `openBridge`. */
export interface BridgeOptions {
  /** Lists every class that is sent or received. Both sides must use the same `version`. */
  readonly codec: Codec;
  /** The classes to send, including their subclasses. By default, nothing is sent. */
  readonly send?: readonly AnyEventClass[] | undefined;
  /**
   * The classes to accept, including those of their subclasses that the codec lists. By default,
   * nothing is accepted.
   */
  readonly receive?: readonly AnyEventClass[] | undefined;
  /**
   * If `true`, incoming events are enqueued for the next `flush`. By default, they are emitted on
   * arrival.
   */
  readonly queue?: boolean | undefined;
  /**
   * The largest message to send, in bytes of UTF-8. Set it to a server's limit, such as `maxPayload`
   * in `ws`. Events are split among as many messages as they need. An event that does not fit in a
   * message of its own is reported and skipped. The limit must leave room for the bridge's greeting,
   * which lists the names of the classes. It does not limit incoming messages.
   */
  readonly maxMessageBytes?: number | undefined;
  /**
   * Called in a microtask with each error: a mismatch between the two sides, a bad message, or a
   * loss of events. The default is `console.error`, so bad input cannot crash a server.
   */
  readonly onError?: ((error: Error) => void) | undefined;
  /**
   * Called once if the bridge ends for any reason other than its own `dispose`: the port closed, a
   * worker exited or did not load, or the game versions differ. It gets a description of the reason,
   * in a microtask after any report to `onError`. It is not called when the other side disposes its
   * bridge, because this bridge then waits for a new one.
   */
  readonly onClose?: ((reason: string) => void) | undefined;
}
