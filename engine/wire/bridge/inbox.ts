import type { Probe } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import type { EventRegistry } from '../codec/event-registry.js';
import { MissingEntityError } from '../codec/traversal.js';
import { quote } from '../codec/error-messages.js';
import { formatEventCount, MAX_WAITING_EVENTS } from './messages.js';

/** One message may hold any number of bad events, which must not flood a log. */
const MAX_REPORTS = 10;

export interface InboxListener {
  readonly _active: boolean;
  /** Whether the handshake has already reported that this class comes in vain. */
  _isAnnounced(name: unknown): boolean;
  _onEventDecoded(event: object): void;
  _report(error: unknown): void;
  _reportProblem(problem: string): void;
}

/**
 * Puts what arrives on the bus. Each event is decoded only when its turn comes, as the one before it
 * may make the entity that it refers to. If that one is still in the bus's queue, the rest are held,
 * and emitted after the flush: to enqueue them then would let a backlog grow by each flush.
 */
export class Inbox implements Probe {
  /** How many events it has dealt with, in whatever way. */
  _receivedCount = 0;
  readonly #bus: EventBus;
  readonly #receivable: EventRegistry;
  readonly #shouldEnqueue: boolean;
  readonly #listener: InboxListener;
  #hasUnflushedEvents = false;
  /** Names and data in turn, as in a message. */
  #held: unknown[] = [];

  constructor(
    bus: EventBus,
    receivable: EventRegistry,
    shouldEnqueue: boolean,
    listener: InboxListener,
  ) {
    this.#bus = bus;
    this.#receivable = receivable;
    this.#shouldEnqueue = shouldEnqueue;
    this.#listener = listener;
  }

  flush(): void {
    this.#hasUnflushedEvents = false;
    if (this.#held.length > 0) queueMicrotask(() => this.#emitHeld());
  }

  discard(): void {
    this.#hasUnflushedEvents = false;
    this._receivedCount += this._dropHeld();
  }

  /** Forgets what is held, and returns how many events that was. */
  _dropHeld(): number {
    return this.#held.splice(0).length / 2;
  }

  _receive(batch: readonly unknown[]): void {
    if (this.#held.length > 0) this.#hold(batch);
    else this.#deliver(batch, this.#shouldEnqueue);
  }

  #emitHeld(): void {
    this.#deliver(this.#held.splice(0), false);
  }

  #deliver(batch: readonly unknown[], shouldEnqueue: boolean): void {
    const listener = this.#listener;
    let errorCount = 0;
    const fail = (error: unknown): void => {
      if (++errorCount <= MAX_REPORTS) listener._report(error);
    };
    for (let index = 0; index < batch.length && listener._active; index += 2) {
      this._receivedCount++;
      const name = batch[index];
      const serializer = this.#receivable._byName.get(name);
      let event: object;
      try {
        if (!serializer && listener._isAnnounced(name)) continue;
        if (!serializer) throw new TypeError(`Knell's bridge does not receive ${quote(name)}.`);
        event = serializer._decode(batch[index + 1]);
      } catch (error) {
        if (error instanceof MissingEntityError && this.#hasUnflushedEvents) {
          this._receivedCount--;
          this.#hold(batch.slice(index));
          break;
        }
        fail(error);
        continue;
      }
      this.#publish(event, shouldEnqueue, fail);
    }
    if (errorCount > MAX_REPORTS)
      listener._reportProblem(`had faults in ${formatEventCount(errorCount)} of one message`);
  }

  #publish(event: object, shouldEnqueue: boolean, fail: (error: unknown) => void): void {
    this.#listener._onEventDecoded(event);
    this.#hasUnflushedEvents ||= shouldEnqueue;
    try {
      if (shouldEnqueue) this.#bus.enqueue(event);
      else this.#bus.emit(event);
    } catch (error) {
      fail(error);
    }
  }

  #hold(batch: readonly unknown[]): void {
    const kept = batch.slice(0, MAX_WAITING_EVENTS * 2 - this.#held.length);
    for (const each of kept) this.#held.push(each);
    const dropped = (batch.length - kept.length) / 2;
    this._receivedCount += dropped;
    if (dropped > 0)
      this.#listener._reportProblem(
        `dropped ${formatEventCount(dropped)}: 100,000 wait for a flush`,
      );
  }
}
