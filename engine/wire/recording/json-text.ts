/**
 * Splits the text of a recording into its entries, and parses them. An entry is one JSON value.
 * Knell writes one entry on each line, but editors, formatters and chat programs change the layout.
 */
import { MAX_NESTING, MAX_VALUES } from '../codec/traversal.js';

/** The text of one entry, which may be invalid JSON, and the numbers of the lines that it is on. */
interface EntryText {
  readonly _text: string;
  readonly _firstLine: number;
  readonly _lastLine: number;
}

/** A line that is not blank. Its content begins at the index `_start` of the file's text. */
interface Line {
  readonly _content: string;
  readonly _start: number;
  readonly _indent: number;
  readonly _number: number;
}

/** Yields the lines that are not blank. A line can end with LF, CRLF or CR. */
function* linesOf(text: string): Generator<Line, undefined> {
  let number = 1;
  for (let start = 0, index = 0; index <= text.length; index++) {
    const character = text[index];
    if (character !== '\n' && character !== '\r' && character !== undefined) continue;
    const content = text.slice(start, index).trim();
    if (content) {
      const indent = text.indexOf(content[0]!, start) - start;
      yield { _content: content, _start: start + indent, _indent: indent, _number: number };
    }
    if (character !== '\r' || text[index + 1] !== '\n') number++;
    start = index + 1;
  }
}

/** Steps through the brackets and commas of JSON text, and skips those inside strings. */
class PunctuationScanner {
  /** The index after the bracket or comma that was found last. */
  _index = 0;
  /** How many brackets are open at `_index`. */
  _depth: number;
  readonly #text: string;

  constructor(text: string, depth = 0) {
    this.#text = text;
    this._depth = depth;
  }

  /** Moves past the next bracket or comma. Returns `false` if there is none. */
  _next(): boolean {
    let isInString = false;
    while (this._index < this.#text.length) {
      const character = this.#text[this._index++];
      if (character === '\\') this._index++;
      else if (character === '"') isInString = !isInString;
      if (isInString) continue;
      const opens = character === '[' || character === '{';
      const closes = character === ']' || character === '}';
      if (opens) this._depth++;
      if (closes) this._depth--;
      if (opens || closes || character === ',') return true;
    }
    return false;
  }
}

const CODE_FENCE = /^```\w*$/;
const NEXT_ENTRY = /\s*[[{]/y;

/**
 * Yields the entries of a file, and skips the fences of a Markdown code block.
 *
 * A pretty-printed entry covers several lines. A line continues an unfinished entry only if it is
 * indented further or begins with a closing bracket. Without this rule, one damaged line would
 * absorb all later entries, and the file would appear to be truncated there.
 */
export function* entriesOf(text: string): Generator<EntryText, undefined> {
  /** The line on which the current entry began, and the index at which it began. */
  let first: Line | undefined;
  let start = 0;
  let previous!: Line;
  let depth = 0;
  const takeEntry = (last: Line, endInLine = last._content.length): EntryText => ({
    _text: text.slice(start, last._start + endInLine).trim(),
    _firstLine: first!._number,
    _lastLine: last._number,
  });

  for (const line of linesOf(text)) {
    const content = line._content;
    if (CODE_FENCE.test(content)) continue;
    const isContinuation =
      depth > 0 && (line._indent > first!._indent || content[0] === ']' || content[0] === '}');
    if (!isContinuation) {
      if (first) yield takeEntry(previous);
      [first, start, depth] = [line, line._start, 0];
    }
    const scanner = new PunctuationScanner(content, depth);
    while (scanner._next()) {
      if (scanner._depth !== 0 || content[scanner._index - 1] === ',') continue;
      // Some formatters begin the next entry on the line where this one ends.
      NEXT_ENTRY.lastIndex = scanner._index;
      if (!NEXT_ENTRY.test(content)) continue;
      yield takeEntry(line, scanner._index);
      [first, start] = [line, line._start + scanner._index];
    }
    depth = scanner._depth;
    previous = line;
  }
  if (first) yield takeEntry(previous);
}

/** Whether an entry opens an array and never closes it, as the last one of a truncated file does. */
export function isUnfinished(entry: string): boolean {
  const scanner = new PunctuationScanner(entry);
  while (scanner._next()) if (scanner._depth <= 0) return false;
  return entry[0] === '[';
}

/**
 * Throws if an entry is far over the codec's limits. We check this before `JSON.parse`, which could
 * take a minute and gigabytes of memory on such an entry.
 */
function assertWithinLimits(entry: string): void {
  const scanner = new PunctuationScanner(entry);
  for (let count = 1; scanner._next(); count++) {
    // The entry's own array and a tag each add one level.
    if (scanner._depth > MAX_NESTING + 2) throw new Error('It is nested more than 64 deep.');
    // Each value needs at most one comma and two brackets.
    if (count > MAX_VALUES * 3 + 10) throw new Error('It has more than 1,000,000 values.');
  }
}

const IF_COMPRESSED = 'If it is compressed, decompress it first.';

/** Parses an entry. Throws a `SyntaxError` for invalid JSON, and an `Error` for other problems. */
export function parseJson(entry: string): unknown {
  if (entry.includes('\0')) {
    throw new Error(
      'It has zero bytes, so it is not text. If the file is UTF-16, pass its bytes and not its ' +
        `text. ${IF_COMPRESSED}`,
    );
  }
  if (entry.includes('\ufffd')) {
    throw new Error(
      `It is not valid UTF-8 or UTF-16. ${IF_COMPRESSED} Otherwise, save it as UTF-8.`,
    );
  }
  assertWithinLimits(entry);
  return JSON.parse(entry);
}
