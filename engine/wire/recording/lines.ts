/**
 * Splits a recording into lines. It accepts the changes that editors, chat programs and Windows
 * make to a text file, such as another encoding or other line endings.
 */
import { assertArgument } from '../../core/internal/checks.js';
import { MAX_NESTING, MAX_VALUES } from '../codec/traversal.js';
import { MAX_CHARACTERS } from './format.js';

function throwTooLarge(): never {
  throw new RangeError('Knell cannot play this recording: it has more than 64,000,000 characters.');
}

/**
 * Detects the encoding from the byte-order mark. Without a mark, a zero byte means UTF-16, because
 * the first character of a recording is ASCII.
 */
function detectEncoding([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

/** Returns the text of a file that is given as a string or as bytes. Throws if it is too large. */
export function decodeFile(file: unknown): string {
  if (typeof file === 'string') return file.length > MAX_CHARACTERS ? throwTooLarge() : file;
  const isBuffer = Object.prototype.toString.call(file) === '[object ArrayBuffer]';
  const view = isBuffer ? new Uint8Array(file as ArrayBuffer) : file;
  assertArgument(ArrayBuffer.isView(view), 'the text or the bytes of a recording', file);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const encoding = detectEncoding(bytes);
  if (bytes.length > MAX_CHARACTERS * (encoding === 'utf-8' ? 1 : 2)) throwTooLarge();
  // With `stream`, an incomplete last character of a truncated file is left out.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/**
 * Yields each trimmed line with its number. Skips blank lines and the fences of a Markdown code
 * block.
 */
export function* linesOf(text: string): Generator<[line: string, number: number], undefined> {
  let number = 1;
  for (let start = 0, index = 0; index <= text.length; index++) {
    const character = text[index];
    if (character !== '\n' && character !== '\r' && character !== undefined) continue;
    const line = text.slice(start, index).trim();
    if (line && !/^```\w*$/.test(line)) yield [line, number];
    if (character !== '\r' || text[index + 1] !== '\n') number++;
    start = index + 1;
  }
}

/**
 * Yields 1 for each opening bracket, -1 for each closing bracket and 0 for each comma, outside
 * strings.
 */
function* depthChanges(line: string): Generator<1 | -1 | 0, undefined> {
  let isInString = false;
  for (let index = 0; index < line.length; index++) {
    const character = line[index];
    if (character === '\\') index++;
    else if (character === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (character === '[' || character === '{') yield 1;
    else if (character === ']' || character === '}') yield -1;
    else if (character === ',') yield 0;
  }
}

/** Whether a line opens an array and never closes it, as the last line of a truncated file does. */
export function isUnfinished(line: string): boolean {
  let depth = 0;
  for (const change of depthChanges(line)) if ((depth += change) <= 0) return false;
  return line[0] === '[';
}

/**
 * Throws if a line is far over the codec's limits. We check this before `JSON.parse`, which could
 * take a minute and gigabytes of memory on such a line.
 */
function assertWithinLimits(line: string): void {
  let depth = 0;
  let punctuationCount = 0;
  for (const change of depthChanges(line)) {
    depth += change;
    // The entry's own array and a tag each add one level.
    if (depth > MAX_NESTING + 2) throw new Error('It is nested more than 64 deep.');
    // Each value needs at most one comma and two brackets.
    if (++punctuationCount > MAX_VALUES * 3 + 10)
      throw new Error('It has more than 1,000,000 values.');
  }
}

/**
 * Parses a line as JSON. Throws a `SyntaxError` for invalid JSON, and an `Error` for any other
 * problem.
 */
export function parseLine(line: string): unknown {
  if (line.includes('\0')) {
    throw new Error(
      'It has zero bytes, so it is no text. If the file is UTF-16, pass its bytes and not its text.',
    );
  }
  if (line.includes('\ufffd')) {
    throw new Error('It is no text in UTF-8 or UTF-16. If it is a recording, save it as UTF-8.');
  }
  assertWithinLimits(line);
  return JSON.parse(line);
}
