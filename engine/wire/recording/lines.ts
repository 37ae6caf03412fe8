/** From a file, as chat, editors and Windows leave it, to its lines. */
import { demand } from '../../core/internal.js';
import { MAX_CHARACTERS } from './format.js';

function refuseSize(): never {
  throw new RangeError('Knell cannot play this recording: it has more than 64,000,000 characters.');
}

/** A recording begins in ASCII, so without a byte-order mark a zero byte gives UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

export function textOf(file: unknown): string {
  if (typeof file === 'string') return file.length > MAX_CHARACTERS ? refuseSize() : file;
  const isBuffer = Object.prototype.toString.call(file) === '[object ArrayBuffer]';
  const view = isBuffer ? new Uint8Array(file as ArrayBuffer) : file;
  demand(ArrayBuffer.isView(view), 'the text or the bytes of a recording', file);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const encoding = encodingOf(bytes);
  if (bytes.length > MAX_CHARACTERS * (encoding === 'utf-8' ? 1 : 2)) refuseSize();
  // As a stream, it leaves out a last character that is cut in two.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/** Each line, trimmed, and its number; but for blank ones and the fences of a chat's code block. */
export function* linesOf(text: string): Generator<[line: string, number: number], undefined> {
  let number = 1;
  for (let start = 0, at = 0; at <= text.length; at++) {
    const character = text[at];
    if (character !== '\n' && character !== '\r' && character !== undefined) continue;
    const line = text.slice(start, at).trim();
    if (line && !/^```\w*$/.test(line)) yield [line, number];
    if (character !== '\r' || text[at + 1] !== '\n') number++;
    start = at + 1;
  }
}

/** Whether a line opens an array and never closes it, as one that is cut short does. */
export function isUnfinished(line: string): boolean {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (character === '\\') at++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString) depth += Number(character === '[') - Number(character === ']');
    if (depth <= 0) return false;
  }
  return true;
}

/** Throws an error that says why, if the line is not JSON. */
export function parseLine(line: string): unknown {
  if (line.includes('\0')) {
    throw new Error('It has zero bytes. If the file is UTF-16, pass its bytes and not its text.');
  }
  if (line.includes('\ufffd')) throw new Error('It is not UTF-8 or UTF-16. Save it as UTF-8.');
  return JSON.parse(line);
}
