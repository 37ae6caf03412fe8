import type { BusView } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import type { EventRegistry } from '../codec/event-registry.js';
import { messageOf } from '../codec/error-messages.js';
import { EventCollector } from './event-collector.js';
import type { Handshake } from './handshake.js';
import { Inbox, type InboxListener } from './inbox.js';
import type { PortAdapter, PortListener } from './port-adapter.js';
import { formatEventCount, type Greeting, parseMessage, serializeMessage } from './messages.js';
import { Outbox } from './outbox.js';
import { Watchdog } from './watchdog.js';

export interface BridgeConfig {
  readonly _view: BusView;
  readonly _port: PortAdapter;
  readonly _handshake: Handshake;
  readonly _registry: EventRegistry;
  readonly _sendTypes: readonly Function[];
  readonly _receivable: EventRegistry;
  readonly _shouldEnqueue: boolean;
  readonly _report: (error: unknown) => void;
}

/**
 * One end of a bridge. It decides when events may be sent, and it handles each message from the
 * peer, which is the bridge at the other end of the port.
 */
export class Bridge implements PortListener, InboxListener {
  _active = true;
  readonly _report: (error: unknown) => void;
  readonly #view: BusView;
  readonly #port: PortAdapter;
  readonly #handshake: Handshake;
  readonly #collector: EventCollector;
  readonly #outbox: Outbox;
  readonly #inbox: Inbox;
  readonly #watchdog: Watchdog | undefined;
  /** Events are only sent while the peer is `ready`. It has `left` when it has said `bye`. */
  #peerState: 'awaited' | 'ready' | 'left' = 'awaited';
  /** How many events have been sent to the current peer. */
  #sentCount = 0;

  constructor(config: BridgeConfig) {
    this._report = config._report;
    this.#view = config._view;
    this.#port = config._port;
    this.#handshake = config._handshake;
    const sendSoon = (): void => queueMicrotask(() => this.#sendBatch());
    this.#collector = new EventCollector(
      config._registry,
      config._sendTypes,
      sendSoon,
      config._report,
    );
    this.#outbox = new Outbox(config._handshake._gameVersion, (problem) =>
      this._reportProblem(problem),
    );
    this.#inbox = new Inbox(
      config._view._bus as EventBus,
      config._receivable,
      config._shouldEnqueue,
      this,
    );
    if (!config._port._isBroadcast) {
      this.#watchdog = new Watchdog(
        () => this.#tryPost(serializeMessage({ kind: 'ping' })),
        () =>
          this._reportProblem('has had no answer for 10 seconds: the other side is dead or busy'),
      );
    }
    if (config._sendTypes.length > 0) this.#view._attach(this.#collector);
    if (config._shouldEnqueue) this.#view._attach(this.#inbox);
    this.#port._listen(this);
  }

  _onOpen(): void {
    try {
      this.#port._post(this.#handshake._greetingText('hello'));
    } catch (error) {
      this._onClose(messageOf(error));
    }
  }

  _onMessage(text: string): void {
    const message = parseMessage(text);
    if (typeof message === 'string') return this._reportProblem(`skipped a message: ${message}`);
    switch (message.kind) {
      case 'events':
        if (message.game === this.#handshake._gameVersion)
          return this.#inbox._receive(message.events);
        // A BroadcastChannel also carries events between peers of other game versions. The
        // handshake has already reported those peers.
        if (this.#port._isBroadcast) return;
        return this._reportProblem(
          `skipped a message: ${this.#handshake._describeVersions(message.game)}`,
        );
      case 'ping':
        return this.#reply(serializeMessage({ kind: 'pong' }));
      case 'pong':
        return this.#watchdog?._onAnswer();
      case 'bye':
        return this.#onBye(message.heard);
      default:
        return this.#onGreeting(message);
    }
  }

  _isAnnounced(name: unknown): boolean {
    return this.#handshake._announcedNames.has(name);
  }

  _onEventDecoded(event: object): void {
    this.#collector._markReceived(event);
  }

  _reportProblem(problem: string): void {
    this._report(new Error(`Knell's bridge ${problem}.`));
  }

  _onClose(reason: string): void {
    this.#end(reason, this.#peerState === 'left');
  }

  _dispose(): void {
    this.#sendBatch();
    if (!this._active) return;
    this.#end('it was disposed', true);
    this.#tryPost(serializeMessage({ kind: 'bye', heard: this.#inbox._receivedCount }));
  }

  /**
   * Answers a `hello`, checks that a new peer is compatible, and sends the events that waited for
   * it.
   */
  #onGreeting(hello: Greeting): void {
    if (hello.kind === 'hello') this.#reply(this.#handshake._greetingText('welcome'));
    if (!this.#handshake._registerPeer(hello)) return;
    if (hello.game !== this.#handshake._gameVersion) {
      const versions = this.#handshake._describeVersions(hello.game);
      if (this.#port._isBroadcast) return this._reportProblem(`ignores a side: ${versions}`);
      return this.#end(versions, false);
    }
    const difference = this.#handshake._describeClassMismatch(hello);
    if (difference) this._reportProblem(difference);
    this.#peerState = 'ready';
    this.#sentCount = 0;
    this.#watchdog?._onAnswer();
    this.#sendBatch();
  }

  /** Handles the disposal of the peer, which had received `heard` events by then. */
  #onBye(heard: number): void {
    if (this.#port._isBroadcast) return;
    if (heard < this.#sentCount) {
      this._reportProblem(
        `was closed by the other side, with ${formatEventCount(this.#sentCount - heard)} on the way`,
      );
    }
    this.#peerState = 'left';
    this.#inbox._receivedCount = this.#sentCount = 0;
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
    this.#port._post(text);
    this.#sentCount += count;
    this.#outbox._reportDropped();
  }

  /**
   * Skips the reply on a congested socket. Otherwise a client that never reads could fill a
   * server's memory.
   */
  #reply(text: string): void {
    if (!this.#port._isCongested) this.#tryPost(text);
  }

  #tryPost(text: string): void {
    try {
      this.#port._post(text);
    } catch {
      // Do not end the bridge here. A closing socket may still deliver events, and its `close` event
      // will give the reason.
    }
  }

  /** Stops the bridge. An expected end is only reported if events were lost. */
  #end(reason: string, isExpected: boolean): void {
    this._active = false;
    this.#port._stopListening();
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
    if (lost || !isExpected)
      this._reportProblem(`has closed${lost && `, with ${lost}`}: ${reason}`);
  }
}
