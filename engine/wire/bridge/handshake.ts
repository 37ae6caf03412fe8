import { listMissing, quoteVersion } from '../codec/error-messages.js';
import { type Greeting, serializeMessage } from './messages.js';

/** Sides come and go on a channel, and a stranger may claim any number of names. */
const MAX_SET_SIZE = 1000;

function addBounded(set: Set<unknown>, value: unknown): void {
  if (set.size === MAX_SET_SIZE) set.clear();
  set.add(value);
}

/** What this side says of itself, and how that differs from what the others say. */
export class Handshake {
  readonly _gameVersion: unknown;
  /** The names that other sides have said they send. */
  readonly _announcedNames = new Set<unknown>();
  readonly #greeting: Omit<Greeting, 'kind'>;
  readonly #knownPeers = new Set<unknown>();

  constructor(game: unknown, send: string[], receive: string[]) {
    this._gameVersion = game;
    // Not `Math.random`, which a game may have replaced with a seeded one.
    const from = crypto.getRandomValues(new Uint32Array(2)).join('-');
    this.#greeting = { from, game, send, receive };
  }

  _greetingText(kind: Greeting['kind']): string {
    return serializeMessage({ kind, ...this.#greeting });
  }

  /** Returns whether this side is new. Two that open at once each hear a hello and a welcome. */
  _registerPeer({ from, send }: Greeting): boolean {
    if (this.#knownPeers.has(from)) return false;
    addBounded(this.#knownPeers, from);
    for (const name of send) addBounded(this._announcedNames, name);
    return true;
  }

  _describeVersions(game: unknown): string {
    const [here, there] = [this._gameVersion, game].map(quoteVersion);
    return `the game's version is ${here} here and ${there} on the other side`;
  }

  /** Words for the classes that one side sends and the other does not receive, if there are any. */
  _describeClassMismatch({ send, receive }: Greeting): string {
    const notReceivedThere = listMissing(receive, this.#greeting.send);
    const notReceivedHere = listMissing(this.#greeting.receive, send);
    return [
      notReceivedThere && `sends ${notReceivedThere}, which the other side does not receive`,
      notReceivedHere && `does not receive ${notReceivedHere}, which the other side sends`,
    ]
      .filter((phrase) => phrase !== '')
      .join('; and it ');
  }
}
