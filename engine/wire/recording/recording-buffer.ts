import { MAX_CHARACTERS, MAX_TICKS, formatChecksum } from './format.js';

/** A truncated file loses its last line, so we limit a line to about one second of ticks. */
const TICKS_PER_LINE = 60;
/**
 * The most characters that a tick stored as a number can need. A tick needs the most when it is on
 * a line of its own.
 */
const MAX_TICK_LENGTH = 50;
/** The number of characters that are reserved for the `end` line. */
const MAX_END_LINE_LENGTH = 10_000;
/** The most distinct deltas that get a reference. A longer reference would save little space. */
const MAX_DELTA_REFERENCES = 9999;

/**
 * Returns JSON that contains only ASCII, so that saving it in another encoding cannot change it.
 */
export const toLine = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/**
 * Shortens lists of `deltaMs` values. The first time that a value occurs, it is written out. After
 * that, it is written as a reference: -1 for the first distinct value, -2 for the second, and so
 * on.
 */
class DeltaEncoder {
  readonly #references = new Map<number, number>();
  #lastDelta: number | undefined;

  /**
   * Encodes the deltas of one line. Repeated values at the end are left out, because playback fills
   * the rest of a line with the last delta that it has read, even one from an earlier line.
   */
  _encode(deltas: number[]): number[] {
    let end = deltas.length;
    while (end > 0 && deltas[end - 1] === (deltas[end - 2] ?? this.#lastDelta)) end--;
    this.#lastDelta = deltas.at(-1);
    return deltas.slice(0, end).map((delta) => {
      const reference = this.#references.get(delta);
      if (reference === undefined && this.#references.size < MAX_DELTA_REFERENCES) {
        this.#references.set(delta, -1 - this.#references.size);
      }
      return reference ?? delta;
    });
  }
}

/**
 * Stores a recording in memory, and enforces the limits on its size. To keep recording cheap, a
 * tick only adds one item to each of three arrays. Ticks are converted to text when `_text` is
 * called.
 */
export class RecordingBuffer {
  readonly #header: string;
  /**
   * Holds one item for each tick. The item is the tick's `deltaMs` if that number describes the
   * whole event (see `isPlainTick`). Otherwise it is the encoded event, as JSON array text.
   */
  readonly #ticks: (number | string)[] = [];
  /** For each tick, whether `bus.flush()` came next. The file calls such a tick a `step`. */
  readonly #flushed: boolean[] = [];
  readonly #checksums: (number | undefined)[] = [];
  /**
   * The lines that are not ticks. `#ticksBeforeLine` gives the position of each among the ticks.
   */
  readonly #lines: string[] = [];
  readonly #ticksBeforeLine: number[] = [];
  #remainingCharacters = MAX_CHARACTERS - MAX_END_LINE_LENGTH;

  constructor(header: object) {
    this.#header = toLine(header);
    this.#reserve(this.#header.length);
  }

  /** Adds a line that is not a tick, and returns its index for `_replace`. */
  _add(line: string): number {
    this.#reserve(line.length + 1);
    this.#ticksBeforeLine.push(this.#ticks.length);
    return this.#lines.push(line) - 1;
  }

  /** Replaces a line. If the new line is empty, it is left out of the file. */
  _replace(index: number, line: string): void {
    this.#reserve(line.length - this.#lines[index]!.length);
    this.#lines[index] = line;
  }

  _addTick(tick: number | string): void {
    if (this.#ticks.length === MAX_TICKS) {
      throw new RangeError('It has 1,000,000 ticks, the limit.');
    }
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

  /**
   * Returns the whole file. Both arguments go in its `end` line. `sum` is the final checksum, if
   * input was recorded after the last tick. `stopped` is the reason, if the recording ended early.
   */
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

  /** Returns how many ticks, starting at `first`, can be written on one line. */
  #runLengthAt(first: number, end: number): number {
    const canShareLine = (tick: number): boolean =>
      typeof this.#ticks[tick] === 'number' &&
      this.#flushed[tick] === this.#flushed[first] &&
      typeof this.#checksums[tick] === typeof this.#checksums[first];
    let length = 0;
    while (length < TICKS_PER_LINE && first + length < end && canShareLine(first + length)) {
      length++;
    }
    return length || 1;
  }

  /**
   * Returns the line for `length` ticks, starting at `first`. Ticks that are stored as numbers give
   * `["ticks", count, deltas, checksums]`. An encoded event gives `["tick", ...event, checksum]`.
   * Flushed ticks use `steps` and `step` instead. The checksums are left out if there are none.
   */
  #lineFor(first: number, length: number, deltas: DeltaEncoder): string {
    const ticks = this.#ticks.slice(first, first + length);
    const lineKind = this.#flushed[first] ? 'step' : 'tick';
    const sums = this.#checksums.slice(first, first + length) as number[];
    const tail = sums[0] === undefined ? '' : `,"${sums.map(formatChecksum).join('')}"`;
    if (typeof ticks[0] === 'string') return `["${lineKind}",${ticks[0].slice(1, -1)}${tail}]`;
    return `["${lineKind}s",${length},${JSON.stringify(deltas._encode(ticks as number[]))}${tail}]`;
  }

  /** Counts characters against the limit of a file, and throws if they do not fit. */
  #reserve(characters: number): void {
    if (characters > this.#remainingCharacters) {
      throw new RangeError('It would pass 64,000,000 characters.');
    }
    this.#remainingCharacters -= characters;
  }
}
