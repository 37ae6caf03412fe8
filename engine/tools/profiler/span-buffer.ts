import type { EventCounters, HandlerCounters } from './counters.js';

const CAPACITY = 1 << 17;
const MASK = CAPACITY - 1;
/** Spans are saved from the ring this many at a time, and never more than would fill it again. */
const PAGE_SIZE = 1 << 10;
const MAX_SAVED_PAGES = CAPACITY / PAGE_SIZE;

/** A stretch of time, and the numbers of the spans that began in it: from one, until another. */
export interface SpanRange {
  readonly _start: number;
  /** `Infinity` while it is open. */
  readonly _end: number;
  readonly _firstSpan: number;
  readonly _endSpan: number;
}

/** An emit, or a run of calls to one handler. Its own number is `_from`. */
export interface Span extends SpanRange {
  readonly _counters: EventCounters | HandlerCounters;
  readonly _calls: number;
}

/** The latest spans, numbered in the order that they began. A ring of columns, so none allocates. */
export class SpanBuffer {
  /** The number of the next span. */
  _next = 0;
  /** Stretches whose spans are saved as the ring comes round to them. */
  _protected: readonly SpanRange[] = [];
  readonly #counters = Array.from<Span['_counters']>({ length: CAPACITY });
  readonly #starts = new Float64Array(CAPACITY);
  readonly #ends = new Float64Array(CAPACITY);
  readonly #calls = new Uint32Array(CAPACITY);
  readonly #sizes = new Uint32Array(CAPACITY);
  /** By the number of their first span. */
  readonly #savedPages = new Map<number, Span[]>();

  _open(counters: Span['_counters'], now: number): number {
    const index = this._next & MASK;
    if (index % PAGE_SIZE === 0) this.#savePage(this._next - CAPACITY);
    this.#counters[index] = counters;
    this.#starts[index] = now;
    this.#ends[index] = Infinity;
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
    for (let page = from - (from % PAGE_SIZE); page < savedUntil; page += PAGE_SIZE) {
      const saved = this.#savedPages.get(page) ?? [];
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
    const index = span & MASK;
    return {
      _counters: this.#counters[index]!,
      _start: this.#starts[index]!,
      _end: this.#ends[index]!,
      _calls: this.#calls[index]!,
      _firstSpan: span,
      _endSpan: span + this.#sizes[index]!,
    };
  }

  #savePage(page: number): void {
    if (!this.#isProtected(page)) return;
    for (const old of this.#savedPages.keys())
      if (!this.#isProtected(old)) this.#savedPages.delete(old);
    if (this.#savedPages.size < MAX_SAVED_PAGES)
      this.#savedPages.set(page, this._list(page, page + PAGE_SIZE));
  }

  #isProtected(page: number): boolean {
    return this._protected.some(
      ({ _firstSpan: from, _endSpan: until }) => from < page + PAGE_SIZE && until > page,
    );
  }
}
