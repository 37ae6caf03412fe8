import { assertArgument, isFunction } from '../../core/internal/checks.js';
import { quote } from '../codec/error-messages.js';
import { MESSAGE_PREFIX } from './messages.js';

/** The fields that we read from a port's `message`, `error` and `close` events. */
interface PortEvent {
  readonly data?: unknown;
  readonly message?: string;
  readonly code?: number;
}

type Listener = (event: PortEvent) => void;
type ListenerMethod = (name: string, listener: Listener) => void;

/** The members of all supported kinds of port. Each kind has only some of them. */
interface AnyPort {
  readonly window?: unknown;
  readonly readyState?: number;
  readonly bufferedAmount?: number;
  readonly threadId?: number;
  readonly addEventListener?: ListenerMethod;
  readonly removeEventListener?: ListenerMethod;
  readonly on?: ListenerMethod;
  readonly off?: ListenerMethod;
  postMessage?(message: unknown): void;
  send?(text: string): void;
  start?(): void;
}

/** The callbacks that a `PortAdapter` calls. */
export interface PortListener {
  _onOpen(): void;
  _onMessage(text: string): void;
  _reportProblem(problem: string): void;
  _onClose(reason: string): void;
}

const CONNECTING = 0;
const OPEN = 1;
const MAX_BUFFERED_BYTES = 16_000_000;
/** The WebSocket close code that a server uses when a message is over its limit. */
const MESSAGE_TOO_BIG = 1009;

function describeCloseCode(code: number | undefined): string {
  const advice =
    code === MESSAGE_TOO_BIG ? ', as a message was too large: set maxMessageBytes' : '';
  return `the socket closed with code ${code}${advice}`;
}

/**
 * Gives workers, message ports, broadcast channels and sockets one interface for sending and
 * receiving text. It never closes the port, which belongs to the user.
 */
export class PortAdapter {
  /** Whether the port is a BroadcastChannel, which can have any number of peers. */
  readonly _isBroadcast: boolean;
  readonly #port: AnyPort;
  readonly #isSocket: boolean;
  readonly #listeners: [name: string, listener: Listener][] = [];

  constructor(candidate: unknown) {
    const port = candidate as AnyPort | undefined;
    this.#isSocket = isFunction(port?.send) && typeof port.readyState === 'number';
    assertArgument(
      port &&
        port.window !== port &&
        (this.#isSocket || isFunction(port.postMessage)) &&
        isFunction(port.addEventListener ?? port.on),
      "a Worker, a worker's scope, a MessagePort, a BroadcastChannel or a WebSocket",
      port,
    );
    this.#port = port;
    this._isBroadcast = typeof BroadcastChannel === 'function' && port instanceof BroadcastChannel;
  }

  /** Whether a socket has so much unsent data that no more should be added. */
  get _isCongested(): boolean {
    return (this.#port.bufferedAmount ?? 0) > MAX_BUFFERED_BYTES;
  }

  /**
   * Adds listeners to the port. `_onOpen` is called only for a socket, when the socket connects.
   */
  _listen(portListener: PortListener): void {
    const port = this.#port;
    let hasReceivedMessage = false;
    this.#on('message', (event) => {
      // Node's `Worker` is not an `EventTarget`. It passes the data itself to the listener.
      const data = port.addEventListener ? event.data : event;
      const text = this.#isSocket ? data : (data as { knellBridge?: unknown } | null)?.knellBridge;
      if (typeof text !== 'string' || !text.startsWith(MESSAGE_PREFIX)) return;
      hasReceivedMessage = true;
      portListener._onMessage(text);
    });
    this.#on('close', (event) => {
      portListener._onClose(this.#isSocket ? describeCloseCode(event.code) : 'the port closed');
    });
    if (this.#isSocket) {
      this.#on('open', () => portListener._onOpen());
      // Node's `ws` throws if an `error` event has no listener, and that throw would end the
      // process.
      this.#on('error', ({ message }) => {
        portListener._reportProblem(
          `had an error on its socket: ${quote(message ?? 'no cause was given')}`,
        );
      });
    } else if (port.addEventListener) {
      // An error without a message means that the worker's script did not load. An error with a
      // message is an uncaught exception, and a browser's worker keeps running after one.
      this.#on('error', ({ message }) => {
        if (message === undefined) portListener._onClose('the worker did not load');
        else if (!hasReceivedMessage) {
          portListener._reportProblem(`is waiting for a worker that has thrown ${quote(message)}`);
        }
      });
    } else {
      this.#on('exit', (code) =>
        portListener._onClose(`the worker exited with code ${quote(code)}`),
      );
    }
    port.start?.();
  }

  /**
   * Sends a message. Throws if the port is known to be closed. Does nothing while a socket is
   * connecting.
   */
  _post(text: string): void {
    const port = this.#port;
    if (port.threadId === -1) throw new Error('the worker has exited');
    // Wrap the text in an object, because other listeners on the port may expect one. For example,
    // Comlink spreads every message that it receives.
    if (!this.#isSocket) port.postMessage!({ knellBridge: text });
    else if (port.readyState === OPEN) port.send!(text);
    else if (port.readyState !== CONNECTING) throw new Error('the socket is closed');
  }

  /** Sends a message, unless the port is closed. */
  _tryPost(text: string): void {
    try {
      this._post(text);
    } catch {
      // A failed send must not end the bridge. A closing socket may still deliver events, and its
      // `close` event will give the reason.
    }
  }

  /**
   * Sends the answer to a message, unless the port is closed or congested. Without the check for
   * congestion, a client that never reads could fill a server's memory.
   */
  _reply(text: string): void {
    if (!this._isCongested) this._tryPost(text);
  }

  _stopListening(): void {
    const port = this.#port;
    for (const each of this.#listeners.splice(0))
      (port.removeEventListener ?? port.off!).apply(port, each);
  }

  #on(name: string, listener: Listener): void {
    const port = this.#port;
    this.#listeners.push([name, listener]);
    (port.addEventListener ?? port.on!).call(port, name, listener);
  }
}
