/** The lines that follow a recording's header, checked and ready to play. */
import { Tick } from '../../index.js';
import { type Catalog, descendsFrom } from '../codec/catalog.js';
import type { Kind } from '../codec/kind.js';
import { isPlain } from '../codec/walk.js';
import { quote } from '../codec/words.js';
import { MAX_TICKS, SUM_WIDTH, type Verb } from './format.js';

/** An event that is decoded only when it is played, as what it refers to must exist by then. */
export interface Stored {
  readonly _kind: Kind;
  /** Its whole line, which can take twenty times the memory once it is parsed. */
  readonly _text: string;
  readonly _line: number;
}

/** Ticks in a row. Past the end of `_ticks`, its last repeats. */
export interface Run {
  readonly _verb: 'ticks';
  readonly _count: number;
  readonly _ticks: readonly (number | Stored)[];
  readonly _flushes: boolean;
  readonly _sums: string | undefined;
}

export type Call =
  | { readonly _verb: 'flush' | 'discard'; readonly _kind?: undefined }
  | (Stored & { readonly _verb: Verb });

function insist(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new Error(fault);
}

function checkedSums(sums: unknown, count: number): string | undefined {
  if (sums === undefined) return undefined;
  const fits = typeof sums === 'string' && sums.length === count * SUM_WIDTH;
  insist(fits && !/[^\da-z]/.test(sums), 'It needs six digits of base 36 for each checksum.');
  return sums;
}

export class Entries {
  readonly _list: (Run | Call)[] = [];
  _ticks = 0;
  /** What the last line says, once it has been read. */
  _end: { _sum: string | undefined; _stopped: string | undefined } | undefined;
  readonly #catalog: Catalog;
  readonly #knownDeltas: number[] = [];
  #lastDelta: number | undefined;

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  _read(entry: unknown, text: string, line: number): void {
    insist(!this._end, 'It comes after the "end" line. Are two recordings in one file?');
    insist(Array.isArray(entry), `It is ${quote(entry)}, and not an array.`);
    const [verb, first, second, sums] = entry as unknown[];
    const takes = (...lengths: number[]): void =>
      insist(lengths.includes(entry.length), `It has the wrong length for ${quote(verb)}.`);
    switch (verb) {
      case 'flush':
      case 'discard':
        takes(1);
        return void this._list.push({ _verb: verb });
      case 'emit':
      case 'enqueue':
      case 'retain':
        takes(3);
        return void this._list.push({ _verb: verb, ...this.#stored(first, second, text, line) });
      case 'ticks':
      case 'steps':
        takes(3, 4);
        return this.#addRun(verb === 'steps', first, this.#deltas(first, second), sums);
      case 'tick':
      case 'step': {
        takes(3, 4);
        const tick = this.#stored(first, second, text, line);
        insist(descendsFrom(tick._kind._type, [Tick]), `${quote(first)} is not a Tick.`);
        return this.#addRun(verb === 'step', 1, [tick], sums);
      }
      case 'end':
        takes(2);
        return this.#readEnd(first);
      default:
        throw new Error(`It begins with ${quote(verb)}, which is no kind of line.`);
    }
  }

  #stored(name: unknown, data: unknown, text: string, line: number): Stored {
    const kind = this.#catalog._named(name);
    kind._vet(data);
    return { _kind: kind, _text: text, _line: line };
  }

  #deltas(count: unknown, written: unknown): number[] {
    const isCount = typeof count === 'number' && Number.isInteger(count) && count > 0;
    insist(isCount, `Its count of ticks is ${quote(count)}, and not a whole number above 0.`);
    insist(Array.isArray(written) && written.length <= count, 'It needs at most one delta a tick.');
    const deltas = written.map((delta: number) => {
      const known = Number.isFinite(delta) && (delta >= 0 ? delta : this.#knownDeltas[-1 - delta]);
      insist(typeof known === 'number', `It has ${quote(delta)}, which stands for no delta.`);
      if (delta >= 0) this.#knownDeltas.push(delta);
      return known;
    });
    this.#lastDelta = deltas.at(-1) ?? this.#lastDelta;
    insist(this.#lastDelta !== undefined, 'It repeats the last delta, and there has been none.');
    return deltas.length > 0 ? deltas : [this.#lastDelta];
  }

  #addRun(flushes: boolean, length: unknown, ticks: Run['_ticks'], sums: unknown): void {
    const count = length as number;
    this._ticks += count;
    insist(this._ticks <= MAX_TICKS, 'It passes the limit of 1,000,000 ticks.');
    this._list.push({
      _verb: 'ticks',
      _count: count,
      _ticks: ticks,
      _flushes: flushes,
      _sums: checkedSums(sums, count),
    });
  }

  #readEnd(end: unknown): void {
    insist(isPlain(end), `Its totals are ${quote(end)}, and not an object.`);
    const { ticks, sum, stopped } = end;
    insist(
      ticks === this._ticks,
      `It counts ${quote(ticks)} ticks, and the file has ${this._ticks}: lines were lost or added.`,
    );
    insist(stopped === undefined || typeof stopped === 'string', 'Its "stopped" is not a string.');
    this._end = { _sum: checkedSums(sum, 1), _stopped: stopped };
  }
}
