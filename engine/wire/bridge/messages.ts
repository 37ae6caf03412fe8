/** The messages that two bridges exchange. See docs/bridge.md for the format. */
import { isId } from '../codec/traversal.js';
import { quote } from '../codec/error-messages.js';

const PROTOCOL_VERSION = 1;
/** Every message begins with this, so we can ignore a socket's other traffic without parsing it. */
export const MESSAGE_PREFIX = '{"knellBridge":';
export const MAX_CHARACTERS = 4_000_000;
/** The most events that can wait in an outbox, or in an inbox. */
export const MAX_WAITING_EVENTS = 100_000;

/** A bridge sends `hello` when it opens, and answers each `hello` with a `welcome`. */
export interface Greeting {
  readonly kind: 'hello' | 'welcome';
  /** The id of the bridge that sends the message. */
  readonly from: string;
  /** In a `hello`, this field says that the sender uses receipts. */
  readonly receipts?: true | undefined;
  /** In a `welcome` to a bridge that uses receipts, this is the id of that bridge. */
  readonly to?: string | undefined;
  readonly game?: unknown;
  readonly send: readonly string[];
  readonly receive: readonly string[];
}

export interface EventsMessage {
  readonly kind: 'events';
  readonly game?: unknown;
  /** The name and the data of each event, alternating. */
  readonly events: readonly unknown[];
}

/** A bridge sends this when it is disposed. A bridge of the first release leaves out the ids. */
export interface Bye {
  readonly kind: 'bye';
  /** How many of the peer's events have been received so far. */
  readonly heard: number;
  readonly from?: string;
  readonly to?: string | undefined;
}

/** Gives the final count of received events, after either side has said `bye`. See `Endpoint`. */
export interface Receipt extends Omit<Bye, 'kind'> {
  readonly kind: 'receipt';
}

export type Ping = { readonly kind: 'ping' } | { readonly kind: 'pong' };

export type Message = Greeting | EventsMessage | Bye | Receipt | Ping;

export const serializeMessage = (message: Message): string =>
  JSON.stringify({ knellBridge: PROTOCOL_VERSION, ...message });

export const formatEventCount = (count: number): string =>
  `${count.toLocaleString('en-US')} event${count === 1 ? '' : 's'}`;

/** Returns the size of JSON text in UTF-8. We count by hand, as `TextEncoder` would copy the text. */
export function utf8Length(json: string): number {
  let bytes = json.length;
  for (let index = 0; index < json.length; index++) {
    const code = json.charCodeAt(index);
    // `JSON.stringify` escapes a lone surrogate, so each one here is half of a 4-byte character.
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    if (code >= 0x80) bytes += code < 0x800 || isSurrogate ? 1 : 2;
  }
  return bytes;
}

const isStringArray = (names: unknown): boolean =>
  Array.isArray(names) && names.every((name) => typeof name === 'string');

function isWellFormed(message: Record<string, unknown>): boolean {
  switch (message.kind) {
    case 'hello':
    case 'welcome':
      return isId(message.from) && isStringArray(message.send) && isStringArray(message.receive);
    case 'events':
      return Array.isArray(message.events) && message.events.length % 2 === 0;
    case 'bye':
    case 'receipt':
      return Number.isInteger(message.heard);
    default:
      return message.kind === 'ping' || message.kind === 'pong';
  }
}

/** Parses untrusted text. Returns the message, or a string that says what is wrong with it. */
export function parseMessage(text: string): Message | string {
  if (text.length > MAX_CHARACTERS) return 'it has more than 4,000,000 characters';
  let message: Record<string, unknown>;
  try {
    message = JSON.parse(text);
  } catch {
    return 'it is not JSON';
  }
  if (message.knellBridge !== PROTOCOL_VERSION) {
    return `its protocol is version ${quote(message.knellBridge)}, and this Knell speaks version 1`;
  }
  if (isWellFormed(message)) return message as unknown as Message;
  return `it is no well-formed message of the kind ${quote(message.kind)}`;
}
