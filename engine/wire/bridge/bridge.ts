import type { BusView } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { messageOf } from '../codec/error-messages.js';
import type { EventRegistry } from '../codec/event-registry.js';
import { runInMicrotask } from '../codec/reporter.js';
import { Connection } from './connection.js';
import type { Endpoint, EndpointListener } from './endpoint.js';
import { EventCollector } from './event-collector.js';
import type { Handshake } from './handshake.js';
import { Inbox, type InboxListener } from './inbox.js';
import {
  type Bye,
  type EventsMessage,
  formatEventCount,
  type Greeting,
  type Ping,
  serializeMessage,
} from './messages.js';
import { Outbox } from './outbox.js';
import type { PortAdapter } from './port-adapter.js';
import { hasTimers } from './timers.js';
import { Watchdog } from './watchdog.js';

export interface BridgeConfig {
  readonly _view: BusView;
  readonly _endpoint: Endpoint;
  readonly _handshake: Handshake;
  readonly _registry: EventRegistry;
  readonly _sendTypes: readonly Function[];
  readonly _receivable: EventRegistry;
  readonly _shouldEnqueue: boolean;
  readonly _maxMessageBytes: number;
  readonly _report: (error: unknown) => void;
  readonly _notifyClose: ((reason: string, wasEverOpen: boolean) => void) | undefined;
}

/**
 * One end of a bridge. It decides when events may be sent, and it handles each message from the
 * peer, which is the bridge at the other end of the port.
 */
export class Bridge implements EndpointListener, InboxListener {
  _active = true;
  readonly _report: (error: unknown) => void;
  readonly _reportProblem: (problem: string) => void;
  readonly #view: BusView;
  readonly #endpoint: Endpoint;
  readonly #port: PortAdapter;
  readonly #handshake: Handshake;
  readonly #collector: EventCollector;
  readonly #outbox: Outbox;
  readonly #inbox: Inbox;
  readonly #watchdog: Watchdog | undefined;
  #notifyClose: BridgeConfig['_notifyClose'];
  #wasEverOpen = false;
  /** The connection to the latest peer, from its greeting until its `bye`. */
  #connection: Connection | undefined;
  /**
   * Events are sent only while the state is `ready`. It becomes `left` when the peer sends `bye`.
   */
  #peerState: 'awaited' | 'ready' | 'left' = 'awaited';

  constructor(config: BridgeConfig) {
    const { _view: view, _endpoint: endpoint, _handshake: handshake, _report: report } = config;
    this._report = report;
    this._reportProblem = (problem) => report(new Error(`Knell's bridge ${problem}.`));
    this.#view = view;
    this.#endpoint = endpoint;
    this.#port = endpoint._port;
    this.#handshake = handshake;
    this.#notifyClose = config._notifyClose;
    const sendSoon = (): void => runInMicrotask(() => this.#sendBatch());
    this.#collector = new EventCollector(
      config._registry,
      config._sendTypes,
      endpoint._receivedEvents,
      sendSoon,
      report,
    );
    this.#outbox = new Outbox(handshake._gameVersion, config._maxMessageBytes, this._reportProblem);
    this.#inbox = new Inbox(view._bus as EventBus, config._receivable, config._shouldEnqueue, this);
    if (!this.#port._isBroadcast && hasTimers()) {
      const sendPing = (): void => this.#port._tryPost(serializeMessage({ kind: 'ping' }));
      this.#watchdog = new Watchdog(sendPing, this._reportProblem);
    }
    if (config._sendTypes.length > 0) view._attach(this.#collector);
    if (config._shouldEnqueue) view._attach(this.#inbox);
    endpoint._attach(this);
  }

  _onOpen(): void {
    try {
      this.#port._post(this.#handshake._helloText());
      this.#wasEverOpen = true;
    } catch (error) {
      this._onClose(messageOf(error));
    }
  }

  _onEvents(message: EventsMessage, earlierConnection: Connection | undefined): readonly unknown[] {
    if (message.game === this.#handshake._gameVersion) {
      return this.#inbox._receive(message.events, earlierConnection ?? this.#connection);
    }
    // A BroadcastChannel also carries events between peers of other game versions. The handshake
    // has already reported those peers.
    if (!this.#port._isBroadcast) {
      this._reportProblem(`skipped a message: ${this.#handshake._describeVersions(message.game)}`);
    }
    return [];
  }

  _onControlMessage(message: Greeting | Bye | Ping): void {
    switch (message.kind) {
      case 'ping':
        return this.#port._reply(serializeMessage({ kind: 'pong' }));
      case 'pong':
        return this.#watchdog?._onAnswer();
      case 'bye':
        return this.#onBye(message);
      default:
        return this.#onGreeting(message);
    }
  }

  _isAnnounced(name: unknown): boolean {
    return this.#handshake._announcedNames.has(name);
  }

  _onEventDecoded(event: object, isEnqueued: boolean): void {
    this.#collector._markReceived(event, isEnqueued);
  }

  _onClose(reason: string): void {
    this.#end(reason, this.#peerState === 'left');
  }

  _dispose(): void {
    this.#notifyClose = undefined;
    this.#sendBatch();
    if (!this._active) return;
    const connection = this.#connection;
    if (connection?._usesReceipts) this.#endpoint._awaitReceipt(connection);
    this.#end('it was disposed', true);
    const heard = connection?._receivedCount ?? 0;
    const from = this.#handshake._id;
    this.#port._tryPost(serializeMessage({ kind: 'bye', heard, from, to: connection?._peerId }));
  }

  /**
   * Handles a `hello` or a `welcome`.
   *
   * If the peer uses receipts, events wait until the peer sends a `welcome` addressed to this
   * bridge. A `hello` is not enough, because its sender may have been disposed since. A peer that
   * has sent a `welcome` knows about us, so it will give us a receipt for whatever we send.
   */
  #onGreeting(greeting: Greeting): void {
    const handshake = this.#handshake;
    const isAddressed = greeting.to !== undefined;
    if (isAddressed && greeting.to !== handshake._id) return;
    const usesReceipts = isAddressed || greeting.receipts === true;
    const isNewPeer = handshake._registerPeer(greeting);
    if (isNewPeer) this.#connect(greeting, usesReceipts);
    // Answer even if the versions differ, so that the peer can also report the mismatch.
    if (greeting.kind === 'hello' || (isAddressed && isNewPeer)) {
      this.#port._reply(handshake._welcomeText(usesReceipts ? greeting.from : undefined));
    }
    if (this.#connection?._peerId !== greeting.from || (usesReceipts && !isAddressed)) return;
    this.#peerState = 'ready';
    this.#watchdog?._onAnswer();
    this.#sendBatch();
  }

  /** Starts a connection to a new peer, unless it has another game version. */
  #connect(greeting: Greeting, usesReceipts: boolean): void {
    const handshake = this.#handshake;
    if (greeting.game !== handshake._gameVersion) {
      const versions = handshake._describeVersions(greeting.game);
      if (this.#port._isBroadcast) return this._reportProblem(`ignores a side: ${versions}`);
      return this.#end(versions, false);
    }
    const mismatch = handshake._describeClassMismatch(greeting);
    if (mismatch) this._reportProblem(mismatch);
    const report = this._reportProblem;
    this.#connection = new Connection(handshake._id, greeting.from, usesReceipts, report);
    this.#peerState = 'awaited';
  }

  /** Handles the disposal of the peer. This bridge stays open and waits for a new peer. */
  #onBye(bye: Bye): void {
    if (this.#port._isBroadcast) return;
    const connection = this.#connection;
    if (connection?._usesReceipts) this.#endpoint._awaitReceipt(connection);
    else connection?._reportLostEvents(bye.heard);
    this.#connection = undefined;
    this.#peerState = 'left';
    this.#watchdog?._stop();
  }

  /** Moves the collected events to the outbox, and sends all of the outbox if the peer is ready. */
  #sendBatch(): void {
    if (!this._active) return;
    const outbox = this.#outbox;
    outbox._add(this.#collector._takeBatch(), this.#peerState !== 'ready');
    if (outbox._size === 0) return;
    this.#watchdog?._schedulePing();
    if (this.#peerState === 'left') {
      this._reportProblem('was closed by the other side. Its events wait for a new bridge there');
      this.#peerState = 'awaited';
    }
    try {
      while (this.#peerState === 'ready' && outbox._size > 0) {
        outbox._sendNextMessage((text, count) => this.#sendMessage(text, count));
      }
    } catch (error) {
      this.#end(messageOf(error), false);
    }
  }

  #sendMessage(text: string, count: number): void {
    if (this.#port._isCongested) return this.#outbox._drop(count, 'the socket cannot keep up');
    this.#connection!._sentCount += count;
    this.#port._post(text);
    this.#outbox._reportDropped();
  }

  /** Stops the bridge. An expected end is only reported as an error if events were lost. */
  #end(reason: string, isExpected: boolean): void {
    this._active = false;
    this.#endpoint._detach();
    this.#watchdog?._stop();
    this.#view._detach(this.#collector);
    this.#view._detach(this.#inbox);
    this.#outbox._reportDropped();
    const unsent = this.#outbox._size + this.#collector._takeBatch().length;
    const undelivered = this.#inbox._dropHeld();
    const losses = [
      unsent && `${formatEventCount(unsent)} unsent`,
      undelivered && `${formatEventCount(undelivered)} undelivered`,
    ];
    const lost = losses.filter((phrase) => phrase !== 0).join(' and ');
    if (lost || !isExpected) {
      this._reportProblem(`has closed${lost && `, with ${lost}`}: ${reason}`);
    }
    this.#notifyClose?.(reason, this.#wasEverOpen);
  }
}
