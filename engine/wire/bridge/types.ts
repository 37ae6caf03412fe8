import type { AnyEventClass } from '../../core/internal/checks.js';
import type { Codec } from '../codec/codec.js';

/** A Worker, a worker's scope, a MessagePort, a BroadcastChannel, a WebSocket, or Node's own. */
export type Port =
  | { postMessage(message: never): unknown }
  | { send(text: string): unknown; readonly readyState: number };

/** The options of `openBridge`. */
export interface BridgeOptions {
  /** Lists every class that crosses. Its version must be that of the other side. */
  readonly codec: Codec;
  /** The classes that leave, with their subclasses. By default, none. */
  readonly send?: readonly AnyEventClass[] | undefined;
  /** The classes that may come in, with those of their subclasses that the codec lists. */
  readonly receive?: readonly AnyEventClass[] | undefined;
  /** Enqueue what comes in, for the next flush, rather than emit it on arrival. */
  readonly queue?: boolean | undefined;
  /** Told of each mismatch, bad message and loss. By default, they go to `console.error`. */
  readonly onError?: ((error: Error) => void) | undefined;
}
