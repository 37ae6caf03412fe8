import type { EventTally, HandlerTally } from './tally.js';

const CAPACITY = 1 << 17;
const MASK = CAPACITY - 1;
/** Spans are saved from the ring this many at a time, and never more than would fill it again. */
const PAGE = 1 << 10;
const MOST_PAGES = CAPACITY / PAGE;

/** A stretch of time, and the numbers of the spans that began in it: from one, until another. */
export interface Stretch {
  readonly _start: number;
  /** `Infinity` while it is open. */
  readonly _end: number;
  readonly _from: number;
  readonly _until: number;
}

/** An emit, or a run of calls to one handler. Its own number is `_from`. */
export interface Span extends Stretch {
  readonly _tally: EventTally | HandlerTally;
  readonly _calls: number;
}

/** The latest spans, numbered in the order that they began. A ring of columns, so none allocates. */
export class Spans {
  /** The number of the next span. */
  _next = 0;
  /** Stretches whose spans are saved as the ring comes round to them. */
  _wanted: readonly Stretch[] = [];
  readonly #tallies = Array.from<Span['_tally']>({ length: CAPACITY });
  readonly #starts = new Float64Array(CAPACITY);
  readonly #ends = new Float64Array(CAPACITY);
  readonly #calls = new Uint32Array(CAPACITY);
  readonly #sizes = new Uint32Array(CAPACITY);
  /** By the number of their first span. */
  readonly #saved = new Map<number, Span[]>();

  _open(tally: Span['_tally'], now: number): number {
    const slot = this._next & MASK;
    if (slot % PAGE === 0) this.#save(this._next - CAPACITY);
    this.#tallies[slot] = tally;
    this.#starts[slot] = now;
    this.#ends[slot] = Infinity;
    return this._next++;
  }

  _close(span: number, now: number, calls: number): void {
    const size = this._next - span;
    if (size > CAPACITY) return;
    this.#ends[span & MASK] = now;
    this.#calls[span & MASK] = calls;
    this.#sizes[span & MASK] = size;
  }

  /** Those that it still has of the spans with these numbers. */
  _list(from: number, until: number): Span[] {
    const oldest = this._next - CAPACITY;
    const savedUntil = Math.min(until, oldest);
    const spans: Span[] = [];
    for (let page = from - (from % PAGE); page < savedUntil; page += PAGE) {
      const saved = this.#saved.get(page) ?? [];
      spans.push(...saved.slice(Math.max(0, from - page), savedUntil - page));
    }
    for (let span = Math.max(from, oldest); span < until; span++) spans.push(this.#read(span));
    return spans;
  }

  /** How many of the spans with these numbers it no longer has. */
  _countLost(from: number, until: number): number {
    const end = Math.min(until, this._next - CAPACITY);
    return end > from ? end - from - this._list(from, end).length : 0;
  }

  #read(span: number): Span {
    const slot = span & MASK;
    return {
      _tally: this.#tallies[slot]!,
      _start: this.#starts[slot]!,
      _end: this.#ends[slot]!,
      _calls: this.#calls[slot]!,
      _from: span,
      _until: span + this.#sizes[slot]!,
    };
  }

  #save(page: number): void {
    if (!this.#isWanted(page)) return;
    for (const old of this.#saved.keys()) if (!this.#isWanted(old)) this.#saved.delete(old);
    if (this.#saved.size < MOST_PAGES) this.#saved.set(page, this._list(page, page + PAGE));
  }

  #isWanted(page: number): boolean {
    return this._wanted.some(
      ({ _from: from, _until: until }) => from < page + PAGE && until > page,
    );
  }
}
