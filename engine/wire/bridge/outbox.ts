import { events, MAX_CHARACTERS, MAX_WAITING, write } from './messages.js';

const MAX_WAITING_CHARACTERS = 16_000_000;

/** Encoded events on their way out: it holds them within limits, and packs them into messages. */
export class Outbox {
  readonly #head: string;
  readonly #room: number;
  readonly #tell: (what: string) => void;
  readonly #waiting: string[] = [];
  #waitingCharacters = 0;
  /** How many have been dropped since events last got through. */
  #dropped = 0;

  constructor(game: unknown, tell: (what: string) => void) {
    const empty = write({ kind: 'events', game, events: [] });
    this.#head = empty.slice(0, -2);
    this.#room = MAX_CHARACTERS - empty.length;
    this.#tell = tell;
  }

  get _size(): number {
    return this.#waiting.length;
  }

  /** Adds a batch. If it `mustWait`, what passes the limits is dropped, and all after that. */
  _add(batch: readonly string[], mustWait: boolean): void {
    for (const text of batch) {
      const characters = this.#waitingCharacters + text.length;
      const isFull = this._size >= MAX_WAITING || characters > MAX_WAITING_CHARACTERS;
      if (text.length > this.#room) {
        const name = text.slice(0, text.indexOf('",') + 1);
        this.#tell(`dropped a ${name}: a message holds at most 4,000,000 characters`);
      } else if (mustWait && (isFull || this.#dropped > 0)) {
        this._drop(1, 'the other side is not ready, and no more can wait');
      } else {
        this.#waiting.push(text);
        this.#waitingCharacters = characters;
      }
    }
  }

  /** The first loss is reported at once, and the total when it is over. */
  _drop(count: number, why: string): void {
    if (this.#dropped === 0) this.#tell(`is dropping events: ${why}`);
    this.#dropped += count;
  }

  _reportDropped(): void {
    if (this.#dropped > 0) this.#tell(`dropped ${events(this.#dropped)} in all`);
    this.#dropped = 0;
  }

  /** Offers the oldest events as one message, and forgets them unless `post` throws. */
  _takeMessage(post: (text: string, count: number) => void): void {
    const waiting = this.#waiting;
    let count = 0;
    let characters = 0;
    while (count < waiting.length && characters + count + waiting[count]!.length <= this.#room) {
      characters += waiting[count++]!.length;
    }
    post(`${this.#head}${waiting.slice(0, count).join(',')}]}`, count);
    waiting.splice(0, count);
    this.#waitingCharacters -= characters;
  }
}
