import type { Probe } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import type { EventRegistry } from '../codec/event-registry.js';
import { MissingEntityError } from '../codec/traversal.js';
import { quote } from '../codec/error-messages.js';
import { runInMicrotask } from '../codec/reporter.js';
import type { Connection } from './connection.js';
import { formatEventCount, MAX_WAITING_EVENTS } from './messages.js';

/**
 * The most errors to report for one message, so that a message full of bad events cannot flood a
 * log.
 */
const MAX_REPORTS = 10;

/** What the inbox needs from its bridge. */
export interface InboxListener {
  readonly _active: boolean;
  /**
   * Whether a peer said in the handshake that it sends this class. If so, and this bridge does not
   * receive the class, the bridge has already reported the mismatch.
   */
  _isAnnounced(name: unknown): boolean;
  /** Called before an event reaches the bus, so that the bridge does not send it back. */
  _onEventDecoded(event: object, isEnqueued: boolean): void;
  _report(error: unknown): void;
  _reportProblem(problem: string): void;
}

/**
 * Decodes incoming events and emits or enqueues them.
 *
 * Each event is decoded only after the previous one was handled, because the previous one may
 * create an entity that this one refers to. With the `queue` option, the previous event may still
 * be in the bus's queue, so the entity may not exist yet. If an entity is missing in that case, the
 * inbox holds this event and all later ones, and emits them after the next flush. If it enqueued
 * them instead, each new entity would need another flush, and the backlog could keep growing.
 *
 * The inbox implements `Probe`, the hooks through which a bus reports its activity, only to learn
 * when the bus flushes or discards its queue.
 */
export class Inbox implements Probe {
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

  /** The bus calls this when a flush begins. The microtask runs after that flush has ended. */
  flush(): void {
    this.#hasUnflushedEvents = false;
    if (this.#held.length > 0) runInMicrotask(() => this.#emitHeld());
  }

  /** The bus calls this when it has discarded its queued events. */
  discard(): void {
    this.#hasUnflushedEvents = false;
    this._dropHeld();
  }

  /** Forgets the held events, and returns how many there were. */
  _dropHeld(): number {
    return this.#held.splice(0).length / 2;
  }

  /**
   * Delivers or holds the events of a message, and counts them as received on the connection. If a
   * handler disposes the bridge, this returns the remaining events without counting them, so that
   * the next bridge on the port can receive them. In `batch`, names and data alternate.
   */
  _receive(batch: readonly unknown[], connection: Connection | undefined): readonly unknown[] {
    const mustWait = this.#held.length > 0;
    const remaining = mustWait ? batch : this.#deliver(batch, this.#shouldEnqueue, connection);
    if (!this.#listener._active) return remaining;
    if (connection) connection._receivedCount += remaining.length / 2;
    this.#hold(remaining);
    return [];
  }

  #emitHeld(): void {
    const remaining = this.#deliver(this.#held.splice(0), false, undefined);
    if (this.#listener._active) return this.#hold(remaining);
    if (remaining.length === 0) return;
    const count = formatEventCount(remaining.length / 2);
    this.#listener._reportProblem(`has closed, with ${count} undelivered: it was disposed`);
  }

  /** Delivers events until one has to wait for a flush or the bridge ends. Returns the rest. */
  #deliver(
    batch: readonly unknown[],
    shouldEnqueue: boolean,
    connection: Connection | undefined,
  ): readonly unknown[] {
    const listener = this.#listener;
    let errorCount = 0;
    const fail = (error: unknown): void => {
      if (++errorCount <= MAX_REPORTS) listener._report(error);
    };
    let index = 0;
    for (; index < batch.length && listener._active; index += 2) {
      let event: object | undefined;
      try {
        event = this.#decode(batch[index], batch[index + 1]);
      } catch (error) {
        if (error instanceof MissingEntityError && this.#hasUnflushedEvents) break;
        fail(error);
      }
      // Count the event first. A handler may dispose the bridge, which sends the count to the peer.
      if (connection) connection._receivedCount++;
      if (event) this.#publish(event, shouldEnqueue, fail);
    }
    if (errorCount > MAX_REPORTS) {
      listener._reportProblem(`had faults in ${formatEventCount(errorCount)} of one message`);
    }
    return batch.slice(index);
  }

  /**
   * Decodes one event. If this bridge does not receive the event's class, this method throws. If
   * the bridge already reported that class during the handshake, the method returns `undefined`
   * instead.
   */
  #decode(name: unknown, data: unknown): object | undefined {
    const serializer = this.#receivable._byName.get(name);
    if (serializer) return serializer._decode(data);
    if (this.#listener._isAnnounced(name)) return undefined;
    throw new TypeError(`Knell's bridge does not receive ${quote(name)}.`);
  }

  #publish(event: object, shouldEnqueue: boolean, fail: (error: unknown) => void): void {
    this.#listener._onEventDecoded(event, shouldEnqueue);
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
    if (dropped > 0) {
      this.#listener._reportProblem(
        `dropped ${formatEventCount(dropped)}: 100,000 wait for a flush`,
      );
    }
  }
}
