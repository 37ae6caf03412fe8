import { listMissing, quoteVersion } from '../codec/error-messages.js';
import { type Greeting, serializeMessage } from './messages.js';

/**
 * Limits memory use. Any number of peers can join a BroadcastChannel over time, and an untrusted
 * peer can announce any number of class names.
 */
const MAX_SET_SIZE = 1000;

function addBounded(set: Set<unknown>, value: unknown): void {
  if (set.size === MAX_SET_SIZE) set.clear();
  set.add(value);
}

/**
 * Writes this bridge's greeting (`hello` or `welcome`), and compares it with the greetings of
 * peers.
 */
export class Handshake {
  readonly _gameVersion: unknown;
  /** The names of the classes that peers have said they will send. */
  readonly _announcedNames = new Set<unknown>();
  readonly #greeting: Omit<Greeting, 'kind'>;
  readonly #knownPeers = new Set<unknown>();

  constructor(game: unknown, send: string[], receive: string[]) {
    this._gameVersion = game;
    // Avoid `Math.random`, because a game may have replaced it with a seeded generator.
    const from = crypto.getRandomValues(new Uint32Array(2)).join('-');
    this.#greeting = { from, game, send, receive };
  }

  _greetingText(kind: Greeting['kind']): string {
    return serializeMessage({ kind, ...this.#greeting });
  }

  /**
   * Remembers a peer, and returns whether it is new. If two bridges open at the same time, each
   * receives both a `hello` and a `welcome` from the other.
   */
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

  /**
   * Describes the classes that one side sends and the other does not receive. Returns an empty
   * string if there are none.
   */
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
