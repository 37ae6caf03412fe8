/** Converts a recording's file to text, and recognizes files that were saved in another format. */
import { assertArgument } from '../../core/internal/checks.js';
import { MAX_CHARACTERS } from './format.js';

const compressed = (format: string): string =>
  `it is compressed with ${format}. Decompress it first`;
const UNWRAP = 'A recording has one JSON value on each line';

/**
 * How other formats begin, and what to tell the user about each. The patterns apply to text,
 * because the caller may already have read the file as text. In that text, a byte above 127 has
 * usually become U+FFFD.
 */
/* oxlint-disable no-control-regex -- The signatures of binary formats contain control characters. */
const OTHER_FORMATS: readonly [start: RegExp, problem: string][] = [
  [/^\x1f.\x08/, compressed('gzip')],
  [/^x[^\s -~]/, compressed('deflate')],
  [/^PK\x03\x04/, compressed('zip')],
  [/^BZh\d/, compressed('bzip2')],
  [/^.7zXZ/, compressed('xz')],
  [/^7z[^ -~]/, compressed('7-Zip')],
  [/^\([^ -~]\//, compressed('Zstandard')],
  [/^.{256}\0ustar/s, 'it is a tar archive. Extract it first'],
  [/^\s*(eyJ|H4sI)[\w+/-]{20}/, 'it is encoded in base64. Decode it first'],
  [/^\s*<(!doctype|html)/i, 'it is an HTML page. Check the address that it was loaded from'],
  [/^\{\\rtf/, 'it was saved as rich text. Save it as plain text'],
  [/^\s*\[\s*\{/, `it is one JSON array. ${UNWRAP}, which "jq -c .[]" restores`],
  [/^\s*"\{\\"/, `it is one JSON string. ${UNWRAP}, which JSON.parse restores`],
];
/* oxlint-enable no-control-regex */

const cannotPlay = (problem: string): string => `Knell cannot play this recording: ${problem}.`;

function throwTooLarge(): never {
  throw new RangeError(cannotPlay('it has more than 64,000,000 characters'));
}

function assertNoOtherFormat(text: string): void {
  const start = text.slice(0, 1000);
  const match = OTHER_FORMATS.find(([pattern]) => pattern.test(start));
  if (match) throw new Error(cannotPlay(match[1]));
}

/**
 * Detects the encoding from the byte-order mark. Without a mark, a zero byte means UTF-16, because
 * the first character of a recording is ASCII.
 */
function detectEncoding([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

function decodeBytes(file: unknown): string {
  const isBuffer = Object.prototype.toString.call(file) === '[object ArrayBuffer]';
  const view = isBuffer ? new Uint8Array(file as ArrayBuffer) : file;
  assertArgument(ArrayBuffer.isView(view), 'the text or the bytes of a recording', file);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const encoding = detectEncoding(bytes);
  const isUtf8 = encoding === 'utf-8';
  if (bytes.length > MAX_CHARACTERS * (isUtf8 ? 1 : 2)) throwTooLarge();
  // With `stream`, an incomplete last character of a truncated file is left out.
  const text = new TextDecoder(encoding).decode(bytes, { stream: true });
  // UTF-32 that is read as UTF-16 has a zero after each ASCII character.
  if (!isUtf8 && text.slice(0, 8).includes('{\0"')) {
    throw new Error(cannotPlay('it is encoded in UTF-32. Save it as UTF-8'));
  }
  return text;
}

/**
 * Returns the text of a file that is given as a string or as bytes. Throws if it is too large, or if
 * it is in another format that we recognize.
 */
export function decodeFile(file: unknown): string {
  const text = typeof file === 'string' ? file : decodeBytes(file);
  if (text.length > MAX_CHARACTERS) throwTooLarge();
  assertNoOtherFormat(text);
  return text;
}
