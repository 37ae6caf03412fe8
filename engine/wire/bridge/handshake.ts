import { missingFrom, quoteVersion } from '../codec/words.js';
import { type Hello, write } from './messages.js';

/** Sides come and go on a channel, and a stranger may claim any number of names. */
const MAX_REMEMBERED = 1000;

function remember(set: Set<unknown>, value: unknown): void {
  if (set.size === MAX_REMEMBERED) set.clear();
  set.add(value);
}

/** What this side says of itself, and how that differs from what the others say. */
export class Handshake {
  readonly _game: unknown;
  /** The names that other sides have said they send. */
  readonly _announced = new Set<unknown>();
  readonly #own: Omit<Hello, 'kind'>;
  readonly #met = new Set<unknown>();

  constructor(game: unknown, send: string[], receive: string[]) {
    this._game = game;
    // Not `Math.random`, which a game may have replaced with a seeded one.
    const from = crypto.getRandomValues(new Uint32Array(2)).join('-');
    this.#own = { from, game, send, receive };
  }

  _text(kind: Hello['kind']): string {
    return write({ kind, ...this.#own });
  }

  /** Returns whether this side is new. Two that open at once each hear a hello and a welcome. */
  _meet({ from, send }: Hello): boolean {
    if (this.#met.has(from)) return false;
    remember(this.#met, from);
    for (const name of send) remember(this._announced, name);
    return true;
  }

  _versionsOf(game: unknown): string {
    const [here, there] = [this._game, game].map(quoteVersion);
    return `the game's version is ${here} here and ${there} on the other side`;
  }

  /** Words for the classes that one side sends and the other does not receive, if there are any. */
  _differenceFrom({ send, receive }: Hello): string {
    const unheard = missingFrom(receive, this.#own.send);
    const unwanted = missingFrom(this.#own.receive, send);
    return [
      unheard && `sends ${unheard}, which the other side does not receive`,
      unwanted && `does not receive ${unwanted}, which the other side sends`,
    ]
      .filter((words) => words !== '')
      .join('; and it ');
  }
}
