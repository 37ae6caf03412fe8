import {
  formatEventCount,
  MAX_CHARACTERS,
  MAX_WAITING_EVENTS,
  serializeMessage,
  utf8Length,
} from './messages.js';

const MAX_WAITING_CHARACTERS = 16_000_000;

/** Holds encoded events until they can be sent, and joins them into messages of a limited size. */
export class Outbox {
  /** The text of an `events` message up to its first event. */
  readonly #messageStart: string;
  /** How many characters of a message are left for the events. */
  readonly #maxEventsLength: number;
  readonly #maxMessageBytes: number;
  /** How many bytes of a message are left for the events. */
  readonly #maxEventsBytes: number;
  readonly #reportProblem: (problem: string) => void;
  readonly #waiting: string[] = [];
  #waitingCharacters = 0;
  /** How many events have been dropped since the last successful send. */
  #droppedCount = 0;

  constructor(game: unknown, maxMessageBytes: number, reportProblem: (problem: string) => void) {
    const empty = serializeMessage({ kind: 'events', game, events: [] });
    this.#messageStart = empty.slice(0, -2);
    this.#maxEventsLength = MAX_CHARACTERS - empty.length;
    this.#maxMessageBytes = maxMessageBytes;
    this.#maxEventsBytes = maxMessageBytes - utf8Length(empty);
    this.#reportProblem = reportProblem;
  }

  get _size(): number {
    return this.#waiting.length;
  }

  /**
   * Adds a batch of events. If they must wait for the peer and the outbox is full, the event that
   * does not fit is dropped. So are all later ones, so that the peer sees one gap and not many.
   */
  _add(batch: readonly string[], mustWait: boolean): void {
    for (const text of batch) {
      const characters = this.#waitingCharacters + text.length;
      const isFull = this._size >= MAX_WAITING_EVENTS || characters > MAX_WAITING_CHARACTERS;
      const exceededLimit = this.#limitExceededBy(text);
      if (exceededLimit) {
        const name = text.slice(0, text.indexOf('",') + 1);
        this.#reportProblem(`dropped a ${name}: a message holds at most ${exceededLimit}`);
      } else if (mustWait && (isFull || this.#droppedCount > 0)) {
        this._drop(1, 'the other side is not ready, and no more can wait');
      } else {
        this.#waiting.push(text);
        this.#waitingCharacters = characters;
      }
    }
  }

  /**
   * Counts dropped events. The first drop is reported now, and `_reportDropped` reports the total
   * later.
   */
  _drop(count: number, reason: string): void {
    if (this.#droppedCount === 0) this.#reportProblem(`is dropping events: ${reason}`);
    this.#droppedCount += count;
  }

  _reportDropped(): void {
    if (this.#droppedCount > 0) {
      this.#reportProblem(`dropped ${formatEventCount(this.#droppedCount)} in all`);
    }
    this.#droppedCount = 0;
  }

  /**
   * Passes the oldest events to `post` as one message. If `post` throws, they stay in the outbox.
   */
  _sendNextMessage(post: (text: string, count: number) => void): void {
    const waiting = this.#waiting;
    const count = this.#countThatFit();
    const joined = waiting.slice(0, count).join(',');
    post(`${this.#messageStart}${joined}]}`, count);
    waiting.splice(0, count);
    this.#waitingCharacters -= joined.length - (count - 1);
  }

  /** Returns how many of the oldest events fit in one message. The first one always fits. */
  #countThatFit(): number {
    let count = 0;
    let characters = 0;
    let bytes = 0;
    for (const text of this.#waiting) {
      characters += text.length;
      bytes += this.#bytesOf(text);
      // Joining this event to the `count` events before it takes `count` commas in all.
      if (characters + count > this.#maxEventsLength || bytes + count > this.#maxEventsBytes) break;
      count++;
    }
    return count;
  }

  /** Names the limit that an event exceeds even in a message of its own, if there is one. */
  #limitExceededBy(text: string): string | undefined {
    if (this.#bytesOf(text) > this.#maxEventsBytes) {
      return `${this.#maxMessageBytes.toLocaleString('en-US')} bytes (maxMessageBytes)`;
    }
    return text.length > this.#maxEventsLength ? '4,000,000 characters' : undefined;
  }

  /** Counting bytes takes a pass over the text, so we skip the count if there is no byte limit. */
  #bytesOf(text: string): number {
    return this.#maxMessageBytes === Infinity ? 0 : utf8Length(text);
  }
}
