import { assertArgument } from '../../core/internal/checks.js';
import type { Connection } from './connection.js';
import {
  type Bye,
  type EventsMessage,
  type Message,
  parseMessage,
  type Receipt,
  serializeMessage,
} from './messages.js';
import { PortAdapter, type PortListener } from './port-adapter.js';
import { startTimeout } from './timers.js';

const RECEIPT_TIMEOUT_MS = 10_000;
/** Limits memory use, because an untrusted peer can open and close any number of connections. */
const MAX_CLOSING = 100;

/** The bridge that is open on an endpoint. */
export interface EndpointListener extends Omit<PortListener, '_onMessage'> {
  _onControlMessage(message: Exclude<Message, EventsMessage | Receipt>): void;
  /**
   * Delivers events. If they were sent to an earlier bridge, they count for `earlierConnection`.
   * Returns the events that are left if a handler disposes the bridge.
   */
  _onEvents(message: EventsMessage, earlierConnection: Connection | undefined): readonly unknown[];
}

/** A connection on which one side has said `bye`, and whose final counts are not yet known. */
interface ClosingConnection {
  readonly _connection: Connection;
  readonly _cancelTimeout: () => void;
  /** We send our receipt as soon as we know that no more of the peer's events can arrive. */
  _hasSentReceipt: boolean;
  /** The peer's latest count of the events that it has received, if it has sent one. */
  _receivedByPeer: number | undefined;
}

/** Each port keeps one endpoint for all the bridges that are opened on it. */
const endpoints = new WeakMap<object, Endpoint>();

/**
 * One end of a port. The endpoint routes incoming messages. It keeps listening for a short time
 * after its bridge is disposed, so that every event is either delivered or reported as lost.
 *
 * The count in a `bye` is not final. More events may be on their way, and they are delivered if a
 * new bridge is open when they arrive. So each side answers the other's `bye` or `receipt` with its
 * own `receipt`. A port keeps messages in order, so by then all of the other side's events have
 * arrived, and the count is final. The sender reports any difference from the number that it sent.
 */
export class Endpoint implements PortListener {
  readonly _port: PortAdapter;
  /** The incoming events that no bridge on this port may send back. */
  readonly _receivedEvents = new WeakSet<object>();
  #isListening = false;
  #bridge: EndpointListener | undefined;
  /** The connections that are waiting for the peer's receipt, oldest first. */
  readonly #closing = new Set<ClosingConnection>();

  constructor(port: object) {
    this._port = new PortAdapter(port);
  }

  /** Returns the endpoint for a new bridge. Throws if the port is invalid or has an open bridge. */
  static _forNewBridge(port: object): Endpoint {
    const endpoint = endpoints.get(port) ?? new Endpoint(port);
    endpoints.set(port, endpoint);
    assertArgument(!endpoint.#bridge, 'a port that has no open bridge', port);
    return endpoint;
  }

  /** Passes the port's messages to a bridge from now on, and calls its `_onOpen`. */
  _attach(bridge: EndpointListener): void {
    this.#bridge = bridge;
    if (!this.#isListening) this._port._listen(this);
    this.#isListening = true;
    bridge._onOpen();
  }

  _detach(): void {
    this.#bridge = undefined;
    this.#stopListeningIfIdle();
  }

  /** Keeps a connection that either side has ended, until the peer's receipt arrives. */
  _awaitReceipt(connection: Connection): void {
    const closing: ClosingConnection = {
      _connection: connection,
      _cancelTimeout: startTimeout(RECEIPT_TIMEOUT_MS, () => this.#finish(closing)),
      _hasSentReceipt: false,
      _receivedByPeer: undefined,
    };
    this.#closing.add(closing);
    if (this.#closing.size > MAX_CLOSING) this.#finish(this.#closing.values().next().value!);
  }

  _onOpen(): void {
    this.#bridge?._onOpen();
  }

  _reportProblem(problem: string): void {
    this.#bridge?._reportProblem(problem);
  }

  _onClose(reason: string): void {
    for (const closing of this.#closing) this.#finish(closing);
    this.#bridge?._onClose(reason);
  }

  _onMessage(text: string): void {
    const message = parseMessage(text);
    if (typeof message === 'string') return this._reportProblem(`skipped a message: ${message}`);
    if (message.kind === 'events') return this.#onEvents(message);
    // The bridge handles the message first, because a `bye` makes the bridge call `_awaitReceipt`.
    if (message.kind !== 'receipt') this.#bridge?._onControlMessage(message);
    if (message.kind === 'bye' || message.kind === 'receipt') this.#onPeerStopped(message);
  }

  /** If a handler replaces the bridge, the new bridge gets the rest of the message. */
  #onEvents(message: EventsMessage): void {
    let events = message.events;
    while (this.#bridge) {
      events = this.#bridge._onEvents({ ...message, events }, this.#earlierConnection());
      if (events.length === 0 || !this.#earlierConnection()) return;
    }
  }

  /** Returns the closing connection on which the peer may still be sending, if there is one. */
  #earlierConnection(): Connection | undefined {
    for (const closing of this.#closing) if (!closing._hasSentReceipt) return closing._connection;
    return undefined;
  }

  #onPeerStopped(message: Bye | Receipt): void {
    for (const closing of this.#closing) {
      const { _ownId: ownId, _peerId: peerId, _receivedCount: heard } = closing._connection;
      if (message.from !== peerId) continue;
      if (message.to === ownId) {
        closing._receivedByPeer = message.heard;
        if (!closing._hasSentReceipt) {
          closing._hasSentReceipt = true;
          this._port._reply(serializeMessage({ kind: 'receipt', from: ownId, to: peerId, heard }));
        }
        if (message.kind === 'receipt') this.#finish(closing);
      } else if (message.kind === 'bye') {
        // The peer was disposed before our greeting reached it, so no events were exchanged.
        this.#finish(closing);
      }
    }
  }

  /** Forgets a connection. If no receipt has come, the count in the peer's `bye` is used. */
  #finish(closing: ClosingConnection): void {
    const receivedByPeer = closing._receivedByPeer;
    if (receivedByPeer !== undefined) closing._connection._reportLostEvents(receivedByPeer);
    closing._cancelTimeout();
    this.#closing.delete(closing);
    this.#stopListeningIfIdle();
  }

  #stopListeningIfIdle(): void {
    if (this.#bridge || this.#closing.size > 0) return;
    this.#isListening = false;
    this._port._stopListening();
  }
}
