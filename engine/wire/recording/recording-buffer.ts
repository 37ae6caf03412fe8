import { MAX_CHARACTERS, MAX_TICKS, formatChecksum } from './format.js';

/** A file that is cut short loses its last line, so a line holds about a second at most. */
const TICKS_PER_LINE = 60;
/** The most that a plain tick can take, alone on its line; and the room kept for the last line. */
const MAX_TICK_LENGTH = 50;
const MAX_END_LINE_LENGTH = 10_000;
/** Past this many, a number that refers back would save too little to be worth remembering. */
const MAX_KNOWN_DELTAS = 9999;

/** JSON in ASCII, which no code page can change. */
export const toLine = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Writes each tick's `deltaMs` once, and after that as a negative number that refers back to it. */
class DeltaEncoder {
  readonly #references = new Map<number, number>();
  #lastDelta: number | undefined;

  /** Those at the end that repeat the one before are left out. */
  _encode(deltas: number[]): number[] {
    let end = deltas.length;
    while (end > 0 && deltas[end - 1] === (deltas[end - 2] ?? this.#lastDelta)) end--;
    this.#lastDelta = deltas.at(-1);
    return deltas.slice(0, end).map((delta) => {
      const reference = this.#references.get(delta);
      if (reference === undefined && this.#references.size < MAX_KNOWN_DELTAS) {
        this.#references.set(delta, -1 - this.#references.size);
      }
      return reference ?? delta;
    });
  }
}

/** What has been recorded. A tick costs three array slots, and becomes text only when asked. */
export class RecordingBuffer {
  readonly #header: string;
  /** For each tick: its `deltaMs`, or if it is no plain tick, its encoded event as a line. */
  readonly #ticks: (number | string)[] = [];
  readonly #flushed: boolean[] = [];
  readonly #checksums: (number | undefined)[] = [];
  /** Every other line, and how many ticks came before it. */
  readonly #lines: string[] = [];
  readonly #ticksBeforeLine: number[] = [];
  #remainingCharacters = MAX_CHARACTERS - MAX_END_LINE_LENGTH;

  constructor(header: object) {
    this.#header = toLine(header);
    this.#reserve(this.#header.length);
  }

  /** Returns a number for `_replace`. */
  _add(line: string): number {
    this.#reserve(line.length + 1);
    this.#ticksBeforeLine.push(this.#ticks.length);
    return this.#lines.push(line) - 1;
  }

  /** An empty line is left out. */
  _replace(index: number, line: string): void {
    this.#reserve(line.length - this.#lines[index]!.length);
    this.#lines[index] = line;
  }

  _addTick(tick: number | string): void {
    if (this.#ticks.length === MAX_TICKS)
      throw new RangeError('It has 1,000,000 ticks, the limit.');
    this.#reserve(MAX_TICK_LENGTH + (typeof tick === 'string' ? tick.length : 0));
    this.#ticks.push(tick);
    this.#flushed.push(false);
    this.#checksums.push(undefined);
  }

  _markLastTickFlushed(): void {
    this.#flushed[this.#ticks.length - 1] = true;
  }

  _setLastTickChecksum(sum: number | undefined): void {
    this.#checksums[this.#ticks.length - 1] = sum;
  }

  /** `sum` covers what follows the last tick. `stopped` says why the recording ended itself. */
  _text(sum: number | undefined, stopped: string | undefined): string {
    const count = this.#ticks.length;
    const deltas = new DeltaEncoder();
    const lines = [this.#header];
    let tick = 0;
    const writeTicksUpTo = (end: number): void => {
      while (tick < end) {
        const length = this.#runLengthAt(tick, end);
        lines.push(this.#lineFor(tick, length, deltas));
        tick += length;
      }
    };
    this.#lines.forEach((line, index) => {
      writeTicksUpTo(this.#ticksBeforeLine[index]!);
      if (line) lines.push(line);
    });
    writeTicksUpTo(count);
    const end = { ticks: count, sum: sum === undefined ? sum : formatChecksum(sum), stopped };
    return `${lines.join('\n')}\n${toLine(['end', end])}\n`;
  }

  /** How many ticks from `first` on can share a line. */
  #runLengthAt(first: number, end: number): number {
    const canShareLine = (tick: number): boolean =>
      typeof this.#ticks[tick] === 'number' &&
      this.#flushed[tick] === this.#flushed[first] &&
      typeof this.#checksums[tick] === typeof this.#checksums[first];
    let length = 0;
    while (length < TICKS_PER_LINE && first + length < end && canShareLine(first + length))
      length++;
    return length || 1;
  }

  #lineFor(first: number, length: number, deltas: DeltaEncoder): string {
    const ticks = this.#ticks.slice(first, first + length);
    const lineKind = this.#flushed[first] ? 'step' : 'tick';
    const sums = this.#checksums.slice(first, first + length) as number[];
    const tail = sums[0] === undefined ? '' : `,"${sums.map(formatChecksum).join('')}"`;
    if (typeof ticks[0] === 'string') return `["${lineKind}",${ticks[0].slice(1, -1)}${tail}]`;
    return `["${lineKind}s",${length},${JSON.stringify(deltas._encode(ticks as number[]))}${tail}]`;
  }

  #reserve(characters: number): void {
    if (characters > this.#remainingCharacters)
      throw new RangeError('It would pass 64,000,000 characters.');
    this.#remainingCharacters -= characters;
  }
}
