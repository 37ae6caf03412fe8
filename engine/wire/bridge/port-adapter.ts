import { assertArgument, isFunction } from '../../core/internal/checks.js';
import { quote } from '../codec/error-messages.js';
import { MESSAGE_PREFIX } from './messages.js';

/** What a port's events may have. */
interface PortEvent {
  readonly data?: unknown;
  readonly message?: string;
  readonly code?: number;
}

type Listener = (event: PortEvent) => void;
type ListenerMethod = (name: string, listener: Listener) => void;

/** Every member that some kind of port has. */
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

export interface PortListener {
  _onOpen(): void;
  _onMessage(text: string): void;
  _reportProblem(problem: string): void;
  _onClose(reason: string): void;
}

const CONNECTING = 0;
const OPEN = 1;
const MAX_BUFFERED_BYTES = 16_000_000;

const portsInUse = new WeakSet<object>();

/** Any kind of port, as a carrier of the bridge's texts. It never closes the port. */
export class PortAdapter {
  /** Whether any number of sides may come and go on it. */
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
    assertArgument(!portsInUse.has(port), 'a port that has no open bridge', port);
    this.#port = port;
    this._isBroadcast = typeof BroadcastChannel === 'function' && port instanceof BroadcastChannel;
  }

  get _isCongested(): boolean {
    return (this.#port.bufferedAmount ?? 0) > MAX_BUFFERED_BYTES;
  }

  _listen(portListener: PortListener): void {
    const port = this.#port;
    let hasReceivedMessage = false;
    portsInUse.add(port);
    this.#on('message', (event) => {
      // Node's Worker is no EventTarget, and gives the data itself.
      const data = port.addEventListener ? event.data : event;
      const text = this.#isSocket ? data : (data as { knellBridge?: unknown } | null)?.knellBridge;
      if (typeof text !== 'string' || !text.startsWith(MESSAGE_PREFIX)) return;
      hasReceivedMessage = true;
      portListener._onMessage(text);
    });
    this.#on('close', (event) => {
      portListener._onClose(
        this.#isSocket ? `the socket closed with code ${event.code}` : 'the port closed',
      );
    });
    if (this.#isSocket) {
      this.#on('open', () => portListener._onOpen());
      this.#on('error', ({ message }) => {
        portListener._reportProblem(
          `had an error on its socket: ${quote(message ?? 'no cause was given')}`,
        );
      });
    } else if (port.addEventListener) {
      // An error with a message is an uncaught one, which a browser's worker outlives.
      this.#on('error', ({ message }) => {
        if (message === undefined) portListener._onClose('the worker did not load');
        else if (!hasReceivedMessage)
          portListener._reportProblem(`is waiting for a worker that has thrown ${quote(message)}`);
      });
    } else {
      this.#on('exit', (code) =>
        portListener._onClose(`the worker exited with code ${quote(code)}`),
      );
    }
    port.start?.();
    portListener._onOpen();
  }

  /** Throws if the port is known to be closed. A socket that is still connecting sends nothing. */
  _post(text: string): void {
    const port = this.#port;
    if (port.threadId === -1) throw new Error('the worker has exited');
    // In an object, as other listeners on a port expect: Comlink spreads whatever it gets.
    if (!this.#isSocket) port.postMessage!({ knellBridge: text });
    else if (port.readyState === OPEN) port.send!(text);
    else if (port.readyState !== CONNECTING) throw new Error('the socket is closed');
  }

  _stopListening(): void {
    const port = this.#port;
    portsInUse.delete(port);
    for (const each of this.#listeners) (port.removeEventListener ?? port.off!).apply(port, each);
  }

  #on(name: string, listener: Listener): void {
    const port = this.#port;
    this.#listeners.push([name, listener]);
    (port.addEventListener ?? port.on!).call(port, name, listener);
  }
}
