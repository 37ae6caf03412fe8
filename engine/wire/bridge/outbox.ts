import {
  formatEventCount,
  MAX_CHARACTERS,
  MAX_WAITING_EVENTS,
  serializeMessage,
} from './messages.js';

const MAX_WAITING_CHARACTERS = 16_000_000;

/** Holds encoded events until they can be sent, and joins them into messages of a limited size. */
export class Outbox {
  /** The text of an `events` message up to its first event. */
  readonly #messageStart: string;
  /** How many characters of a message are left for the events. */
  readonly #maxEventsLength: number;
  readonly #reportProblem: (problem: string) => void;
  readonly #waiting: string[] = [];
  #waitingCharacters = 0;
  /** How many events have been dropped since the last successful send. */
  #droppedCount = 0;

  constructor(game: unknown, reportProblem: (problem: string) => void) {
    const empty = serializeMessage({ kind: 'events', game, events: [] });
    this.#messageStart = empty.slice(0, -2);
    this.#maxEventsLength = MAX_CHARACTERS - empty.length;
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
      if (text.length > this.#maxEventsLength) {
        const name = text.slice(0, text.indexOf('",') + 1);
        this.#reportProblem(`dropped a ${name}: a message holds at most 4,000,000 characters`);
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
    if (this.#droppedCount > 0)
      this.#reportProblem(`dropped ${formatEventCount(this.#droppedCount)} in all`);
    this.#droppedCount = 0;
  }

  /**
   * Passes the oldest events to `post` as one message. If `post` throws, they stay in the outbox.
   */
  _sendNextMessage(post: (text: string, count: number) => void): void {
    const waiting = this.#waiting;
    let count = 0;
    let characters = 0;
    while (
      count < waiting.length &&
      characters + count + waiting[count]!.length <= this.#maxEventsLength
    ) {
      characters += waiting[count++]!.length;
    }
    post(`${this.#messageStart}${waiting.slice(0, count).join(',')}]}`, count);
    waiting.splice(0, count);
    this.#waitingCharacters -= characters;
  }
}
