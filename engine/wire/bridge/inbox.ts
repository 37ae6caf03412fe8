import type { Probe } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import type { Catalog } from '../codec/catalog.js';
import { MissingEntity } from '../codec/walk.js';
import { quote } from '../codec/words.js';
import { events, MAX_WAITING } from './messages.js';

/** One message may hold any number of bad events, which must not flood a log. */
const MAX_REPORTS = 10;

export interface InboxUser {
  readonly _active: boolean;
  /** Whether the handshake has already reported that this class comes in vain. */
  _isKnownUnwanted(name: unknown): boolean;
  _arrived(event: object): void;
  _report(error: unknown): void;
  _troubled(what: string): void;
}

/**
 * Puts what arrives on the bus. Each event is decoded only when its turn comes, as the one before it
 * may make the entity that it refers to. If that one is still in the bus's queue, the rest are held,
 * and emitted after the flush: to enqueue them then would let a backlog grow by each flush.
 */
export class Inbox implements Probe {
  /** How many events it has dealt with, in whatever way. */
  _heard = 0;
  readonly #bus: EventBus;
  readonly #wanted: Catalog;
  readonly #queues: boolean;
  readonly #user: InboxUser;
  #hasQueued = false;
  /** Names and data in turn, as in a message. */
  #held: unknown[] = [];

  constructor(bus: EventBus, wanted: Catalog, queues: boolean, user: InboxUser) {
    this.#bus = bus;
    this.#wanted = wanted;
    this.#queues = queues;
    this.#user = user;
  }

  flush(): void {
    this.#hasQueued = false;
    if (this.#held.length > 0) queueMicrotask(() => this.#release());
  }

  discard(): void {
    this.#hasQueued = false;
    this._heard += this._abandon();
  }

  /** Forgets what is held, and returns how many events that was. */
  _abandon(): number {
    return this.#held.splice(0).length / 2;
  }

  _receive(batch: readonly unknown[]): void {
    if (this.#held.length > 0) this.#hold(batch);
    else this.#deliver(batch, this.#queues);
  }

  #release(): void {
    this.#deliver(this.#held.splice(0), false);
  }

  #deliver(batch: readonly unknown[], queues: boolean): void {
    const user = this.#user;
    let faults = 0;
    const fail = (error: unknown): void => {
      if (++faults <= MAX_REPORTS) user._report(error);
    };
    for (let at = 0; at < batch.length && user._active; at += 2) {
      this._heard++;
      const name = batch[at];
      const kind = this.#wanted._byName.get(name);
      let event: object;
      try {
        if (!kind && user._isKnownUnwanted(name)) continue;
        if (!kind) throw new TypeError(`Knell's bridge does not receive ${quote(name)}.`);
        event = kind._decode(batch[at + 1]);
      } catch (error) {
        if (error instanceof MissingEntity && this.#hasQueued) {
          this._heard--;
          this.#hold(batch.slice(at));
          break;
        }
        fail(error);
        continue;
      }
      this.#publish(event, queues, fail);
    }
    if (faults > MAX_REPORTS) user._troubled(`had faults in ${events(faults)} of one message`);
  }

  #publish(event: object, queues: boolean, fail: (error: unknown) => void): void {
    this.#user._arrived(event);
    this.#hasQueued ||= queues;
    try {
      if (queues) this.#bus.enqueue(event);
      else this.#bus.emit(event);
    } catch (error) {
      fail(error);
    }
  }

  #hold(batch: readonly unknown[]): void {
    const kept = batch.slice(0, MAX_WAITING * 2 - this.#held.length);
    for (const each of kept) this.#held.push(each);
    const dropped = (batch.length - kept.length) / 2;
    this._heard += dropped;
    if (dropped > 0) this.#user._troubled(`dropped ${events(dropped)}: 100,000 wait for a flush`);
  }
}
