import { MAX_CHARACTERS, MAX_TICKS, sumText } from './format.js';

/** A file that is cut short loses its last line, so a line holds about a second at most. */
const TICKS_PER_LINE = 60;
/** The most that a plain tick can take, alone on its line; and the room kept for the last line. */
const TICK_ROOM = 50;
const END_ROOM = 10_000;
/** Past this many, a number that refers back would save too little to be worth remembering. */
const MAX_KNOWN_DELTAS = 9999;

/** JSON in ASCII, which no code page can change. */
export const toLine = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Writes each tick's `deltaMs` once, and after that as a negative number that refers back to it. */
class Deltas {
  readonly #known = new Map<number, number>();
  #last: number | undefined;

  /** Those at the end that repeat the one before are left out. */
  _write(deltas: number[]): number[] {
    let end = deltas.length;
    while (end > 0 && deltas[end - 1] === (deltas[end - 2] ?? this.#last)) end--;
    this.#last = deltas.at(-1);
    return deltas.slice(0, end).map((delta) => {
      const known = this.#known.get(delta);
      if (known === undefined && this.#known.size < MAX_KNOWN_DELTAS) {
        this.#known.set(delta, -1 - this.#known.size);
      }
      return known ?? delta;
    });
  }
}

/** What has been recorded. A tick costs three array slots, and becomes text only when asked. */
export class Tape {
  readonly #header: string;
  /** For each tick: its `deltaMs`, or if it is no plain tick, its encoded event as a line. */
  readonly #ticks: (number | string)[] = [];
  readonly #flushed: boolean[] = [];
  readonly #sums: (number | undefined)[] = [];
  /** Every other line, and how many ticks came before it. */
  readonly #lines: string[] = [];
  readonly #after: number[] = [];
  #room = MAX_CHARACTERS - END_ROOM;

  constructor(header: object) {
    this.#header = toLine(header);
    this.#take(this.#header.length);
  }

  /** Returns a number for `_replace`. */
  _add(line: string): number {
    this.#take(line.length + 1);
    this.#after.push(this.#ticks.length);
    return this.#lines.push(line) - 1;
  }

  /** An empty line is left out. */
  _replace(index: number, line: string): void {
    this.#take(line.length - this.#lines[index]!.length);
    this.#lines[index] = line;
  }

  _addTick(tick: number | string): void {
    if (this.#ticks.length === MAX_TICKS)
      throw new RangeError('It has 1,000,000 ticks, the limit.');
    this.#take(TICK_ROOM + (typeof tick === 'string' ? tick.length : 0));
    this.#ticks.push(tick);
    this.#flushed.push(false);
    this.#sums.push(undefined);
  }

  _flushLastTick(): void {
    this.#flushed[this.#ticks.length - 1] = true;
  }

  _sumLastTick(sum: number | undefined): void {
    this.#sums[this.#ticks.length - 1] = sum;
  }

  /** `sum` covers what follows the last tick. `stopped` says why the recording ended itself. */
  _text(sum: number | undefined, stopped: string | undefined): string {
    const count = this.#ticks.length;
    const deltas = new Deltas();
    const lines = [this.#header];
    let tick = 0;
    const writeTicksUpTo = (end: number): void => {
      while (tick < end) {
        const length = this.#runAt(tick, end);
        lines.push(this.#lineFor(tick, length, deltas));
        tick += length;
      }
    };
    this.#lines.forEach((line, index) => {
      writeTicksUpTo(this.#after[index]!);
      if (line) lines.push(line);
    });
    writeTicksUpTo(count);
    const end = { ticks: count, sum: sum === undefined ? sum : sumText(sum), stopped };
    return `${lines.join('\n')}\n${toLine(['end', end])}\n`;
  }

  /** How many ticks from `first` on can share a line. */
  #runAt(first: number, end: number): number {
    const isAlike = (tick: number): boolean =>
      typeof this.#ticks[tick] === 'number' &&
      this.#flushed[tick] === this.#flushed[first] &&
      typeof this.#sums[tick] === typeof this.#sums[first];
    let length = 0;
    while (length < TICKS_PER_LINE && first + length < end && isAlike(first + length)) length++;
    return length || 1;
  }

  #lineFor(first: number, length: number, deltas: Deltas): string {
    const ticks = this.#ticks.slice(first, first + length);
    const word = this.#flushed[first] ? 'step' : 'tick';
    const sums = this.#sums.slice(first, first + length) as number[];
    const tail = sums[0] === undefined ? '' : `,"${sums.map(sumText).join('')}"`;
    if (typeof ticks[0] === 'string') return `["${word}",${ticks[0].slice(1, -1)}${tail}]`;
    return `["${word}s",${length},${JSON.stringify(deltas._write(ticks as number[]))}${tail}]`;
  }

  #take(characters: number): void {
    if (characters > this.#room) throw new RangeError('It would pass 64,000,000 characters.');
    this.#room -= characters;
  }
}
