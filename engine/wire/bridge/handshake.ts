import { listMissing, quoteVersion } from '../codec/error-messages.js';
import { type Greeting, serializeMessage, utf8Length } from './messages.js';

/**
 * Limits memory use. Any number of peers can join a BroadcastChannel over time, and an untrusted
 * peer can announce any number of class names.
 */
const MAX_SET_SIZE = 1000;

function addBounded(set: Set<unknown>, value: unknown): void {
  if (set.size === MAX_SET_SIZE) set.clear();
  set.add(value);
}

let idCount = 0;

/**
 * Creates the id of a bridge. We avoid `Math.random`, because a game may have replaced it with a
 * seeded generator. An AudioWorklet has no `crypto`, but it also has no BroadcastChannel, so its ids
 * only need to differ from those of earlier bridges on the same port.
 */
const createId = (): string =>
  typeof crypto === 'object'
    ? crypto.getRandomValues(new Uint32Array(2)).join('-')
    : `${Date.now()}-${++idCount}`;

/** The longest id that `crypto` can give. */
const LONGEST_ID = '4294967295-4294967295';

/**
 * Writes this bridge's greeting (`hello` or `welcome`), and compares it with the greetings of
 * peers.
 */
export class Handshake {
  readonly _id = createId();
  readonly _gameVersion: unknown;
  /** The names of the classes that peers have said they will send. */
  readonly _announcedNames = new Set<unknown>();
  readonly #greeting: Omit<Greeting, 'kind'>;
  readonly #usesReceipts: boolean;
  readonly #knownPeers = new Set<unknown>();

  constructor(game: unknown, send: string[], receive: string[], usesReceipts: boolean) {
    this._gameVersion = game;
    this.#greeting = { from: this._id, game, send, receive };
    this.#usesReceipts = usesReceipts;
  }

  /** The most bytes that any message other than `events` can have. Such messages cannot be split. */
  get _maxControlMessageBytes(): number {
    const ids = { from: LONGEST_ID, to: LONGEST_ID };
    const welcome = serializeMessage({ kind: 'welcome', ...this.#greeting, ...ids });
    const receipt = serializeMessage({ kind: 'receipt', ...ids, heard: Number.MAX_SAFE_INTEGER });
    return Math.max(utf8Length(welcome), receipt.length);
  }

  _helloText(): string {
    const receipts = this.#usesReceipts || undefined;
    return serializeMessage({ kind: 'hello', ...this.#greeting, receipts });
  }

  _welcomeText(to: string | undefined): string {
    return serializeMessage({ kind: 'welcome', ...this.#greeting, to });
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
