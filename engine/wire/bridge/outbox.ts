import {
  formatEventCount,
  MAX_CHARACTERS,
  MAX_WAITING_EVENTS,
  serializeMessage,
} from './messages.js';

const MAX_WAITING_CHARACTERS = 16_000_000;

/** Encoded events on their way out: it holds them within limits, and packs them into messages. */
export class Outbox {
  readonly #messageStart: string;
  readonly #maxEventsLength: number;
  readonly #reportProblem: (problem: string) => void;
  readonly #waiting: string[] = [];
  #waitingCharacters = 0;
  /** How many have been dropped since events last got through. */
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

  /** Adds a batch. If it `mustWait`, what passes the limits is dropped, and all after that. */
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

  /** The first loss is reported at once, and the total when it is over. */
  _drop(count: number, reason: string): void {
    if (this.#droppedCount === 0) this.#reportProblem(`is dropping events: ${reason}`);
    this.#droppedCount += count;
  }

  _reportDropped(): void {
    if (this.#droppedCount > 0)
      this.#reportProblem(`dropped ${formatEventCount(this.#droppedCount)} in all`);
    this.#droppedCount = 0;
  }

  /** Offers the oldest events as one message, and forgets them unless `post` throws. */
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
