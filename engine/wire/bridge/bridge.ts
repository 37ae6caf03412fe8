import type { BusView } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import type { Catalog } from '../codec/catalog.js';
import { messageOf } from '../codec/words.js';
import { Collector } from './collector.js';
import type { Handshake } from './handshake.js';
import { Inbox, type InboxUser } from './inbox.js';
import type { Link, LinkUser } from './link.js';
import { events, type Hello, parse, write } from './messages.js';
import { Outbox } from './outbox.js';
import { Watchdog } from './watchdog.js';

export interface Plan {
  readonly _view: BusView;
  readonly _link: Link;
  readonly _handshake: Handshake;
  readonly _catalog: Catalog;
  readonly _send: readonly Function[];
  readonly _wanted: Catalog;
  readonly _queues: boolean;
  readonly _report: (error: unknown) => void;
}

/** One side of a bridge: when it may send, and what each message from the other side means. */
export class Bridge implements LinkUser, InboxUser {
  _active = true;
  readonly _report: (error: unknown) => void;
  readonly #view: BusView;
  readonly #link: Link;
  readonly #handshake: Handshake;
  readonly #collector: Collector;
  readonly #outbox: Outbox;
  readonly #inbox: Inbox;
  readonly #watchdog: Watchdog | undefined;
  #otherSide: 'awaited' | 'ready' | 'left' = 'awaited';
  /** How many events the present other side has been sent. */
  #sent = 0;

  constructor(plan: Plan) {
    this._report = plan._report;
    this.#view = plan._view;
    this.#link = plan._link;
    this.#handshake = plan._handshake;
    const sendSoon = (): void => queueMicrotask(() => this.#sendBatch());
    this.#collector = new Collector(plan._catalog, plan._send, sendSoon, plan._report);
    this.#outbox = new Outbox(plan._handshake._game, (what) => this._troubled(what));
    this.#inbox = new Inbox(plan._view._bus as EventBus, plan._wanted, plan._queues, this);
    if (!plan._link._isBroadcast) {
      this.#watchdog = new Watchdog(
        () => this.#post(write({ kind: 'ping' })),
        () => this._troubled('has had no answer for 10 seconds: the other side is dead or busy'),
      );
    }
    if (plan._send.length > 0) this.#view._attach(this.#collector);
    if (plan._queues) this.#view._attach(this.#inbox);
    this.#link._listen(this);
  }

  _opened(): void {
    try {
      this.#link._post(this.#handshake._text('hello'));
    } catch (error) {
      this._closed(messageOf(error));
    }
  }

  _received(text: string): void {
    const message = parse(text);
    if (typeof message === 'string') return this._troubled(`skipped a message: ${message}`);
    switch (message.kind) {
      case 'events':
        if (message.game === this.#handshake._game) return this.#inbox._receive(message.events);
        // On a channel, the handshake has reported it, and the other versions' traffic is their own.
        if (this.#link._isBroadcast) return;
        return this._troubled(`skipped a message: ${this.#handshake._versionsOf(message.game)}`);
      case 'ping':
        return this.#answer(write({ kind: 'pong' }));
      case 'pong':
        return this.#watchdog?._answered();
      case 'bye':
        return this.#partFrom(message.heard);
      default:
        return this.#greet(message);
    }
  }

  _isKnownUnwanted(name: unknown): boolean {
    return this.#handshake._announced.has(name);
  }

  _arrived(event: object): void {
    this.#collector._noteArrival(event);
  }

  _troubled(what: string): void {
    this._report(new Error(`Knell's bridge ${what}.`));
  }

  _closed(why: string): void {
    this.#end(why, this.#otherSide === 'left');
  }

  _dispose(): void {
    this.#sendBatch();
    if (!this._active) return;
    this.#end('it was disposed', true);
    this.#post(write({ kind: 'bye', heard: this.#inbox._heard }));
  }

  #greet(hello: Hello): void {
    if (hello.kind === 'hello') this.#answer(this.#handshake._text('welcome'));
    if (!this.#handshake._meet(hello)) return;
    if (hello.game !== this.#handshake._game) {
      const versions = this.#handshake._versionsOf(hello.game);
      if (this.#link._isBroadcast) return this._troubled(`ignores a side: ${versions}`);
      return this.#end(versions, false);
    }
    const difference = this.#handshake._differenceFrom(hello);
    if (difference) this._troubled(difference);
    this.#otherSide = 'ready';
    this.#sent = 0;
    this.#watchdog?._answered();
    this.#sendBatch();
  }

  #partFrom(heard: number): void {
    if (this.#link._isBroadcast) return;
    if (heard < this.#sent) {
      this._troubled(`was closed by the other side, with ${events(this.#sent - heard)} on the way`);
    }
    this.#otherSide = 'left';
    this.#inbox._heard = this.#sent = 0;
    this.#watchdog?._stop();
  }

  #sendBatch(): void {
    if (!this._active) return;
    const outbox = this.#outbox;
    outbox._add(this.#collector._take(), this.#otherSide !== 'ready');
    if (outbox._size === 0) return;
    this.#watchdog?._expect();
    if (this.#otherSide === 'left') {
      this._troubled('was closed by the other side. Its events wait for a new bridge there');
      this.#otherSide = 'awaited';
    }
    try {
      while (this.#otherSide === 'ready' && outbox._size > 0) {
        outbox._takeMessage((text, count) => this.#sendMessage(text, count));
      }
    } catch (error) {
      this.#end(messageOf(error), false);
    }
  }

  #sendMessage(text: string, count: number): void {
    if (this.#link._isCongested) return this.#outbox._drop(count, 'the socket cannot keep up');
    this.#link._post(text);
    this.#sent += count;
    this.#outbox._reportDropped();
  }

  /** A client that asks and never reads must not fill a server's memory. */
  #answer(text: string): void {
    if (!this.#link._isCongested) this.#post(text);
  }

  #post(text: string): void {
    try {
      this.#link._post(text);
    } catch {
      // A socket that is closing may still deliver events, and its `close` will say why it ended.
    }
  }

  /** An `orderly` end is reported only if events were left behind. */
  #end(why: string, orderly: boolean): void {
    this._active = false;
    this.#link._release();
    this.#watchdog?._stop();
    this.#view._detach(this.#collector);
    this.#view._detach(this.#inbox);
    this.#outbox._reportDropped();
    const unsent = this.#outbox._size + this.#collector._take().length;
    const held = this.#inbox._abandon();
    const losses = [unsent && `${events(unsent)} unsent`, held && `${events(held)} undelivered`];
    const lost = losses.filter((words) => words !== 0).join(' and ');
    if (lost || !orderly) this._troubled(`has closed${lost && `, with ${lost}`}: ${why}`);
  }
}
