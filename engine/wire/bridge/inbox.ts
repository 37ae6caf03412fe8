import type { Probe } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import type { EventRegistry } from '../codec/event-registry.js';
import { MissingEntityError } from '../codec/traversal.js';
import { quote } from '../codec/error-messages.js';
import { formatEventCount, MAX_WAITING_EVENTS } from './messages.js';

/**
 * The most errors to report for one message, so that a message full of bad events cannot flood a
 * log.
 */
const MAX_REPORTS = 10;

/** What the inbox needs from its bridge. */
export interface InboxListener {
  readonly _active: boolean;
  /** Whether the peer's greeting listed this class. If so, a mismatch has already been reported. */
  _isAnnounced(name: unknown): boolean;
  _onEventDecoded(event: object): void;
  _report(error: unknown): void;
  _reportProblem(problem: string): void;
}

/**
 * Decodes incoming events and emits or enqueues them.
 *
 * Each event is decoded only after the previous one was handled, because the previous one may
 * create an entity that this one refers to. With the `queue` option, the previous event may still
 * be in the bus's queue. The inbox then holds the remaining events, and emits them after the next
 * flush. It does not enqueue them, because each flush could then leave a longer backlog than the
 * last.
 *
 * The inbox is a probe only so that it learns of each `flush` and `discard`.
 */
export class Inbox implements Probe {
  /** How many incoming events have been delivered, skipped or dropped. */
  _receivedCount = 0;
  readonly #bus: EventBus;
  readonly #receivable: EventRegistry;
  readonly #shouldEnqueue: boolean;
  readonly #listener: InboxListener;
  #hasUnflushedEvents = false;
  /** The events that wait for a flush. Names and data alternate, as they do in a message. */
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

  /** Forgets the held events, and returns how many there were. */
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

  /** Keeps events until after the next flush. Those over the limit are dropped and reported. */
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
