import type { EventCounters, HandlerCounters } from './counters.js';

const CAPACITY = 1 << 17;
const MASK = CAPACITY - 1;
/**
 * Protected spans are copied out of the ring buffer in pages of this many. The saved pages never
 * hold more spans than the buffer itself.
 */
const PAGE_SIZE = 1 << 10;
const MAX_SAVED_PAGES = CAPACITY / PAGE_SIZE;

/** A period of time, and the range of numbers of the spans that began in it. */
export interface SpanRange {
  readonly _start: number;
  /** The end time, or `Infinity` if the period has not ended. */
  readonly _end: number;
  readonly _firstSpan: number;
  /** One more than the number of the last span in the range. */
  readonly _endSpan: number;
}

/**
 * The timing of one emit, or of one run of calls to a handler. `_firstSpan` is its own number, and
 * the rest of its range is the spans nested in it.
 */
export interface Span extends SpanRange {
  readonly _counters: EventCounters | HandlerCounters;
  readonly _calls: number;
}

/**
 * A ring buffer of the latest spans, which are numbered in the order that they began. Each field
 * has its own preallocated array, so recording a span allocates nothing.
 */
export class SpanBuffer {
  /** The number of the next span. */
  _next = 0;
  /** The spans in these ranges are saved before the ring buffer overwrites them. */
  _protected: readonly SpanRange[] = [];
  readonly #counters = Array.from<Span['_counters']>({ length: CAPACITY });
  readonly #starts = new Float64Array(CAPACITY);
  readonly #ends = new Float64Array(CAPACITY);
  readonly #calls = new Uint32Array(CAPACITY);
  /** For each span, how many spans its range contains, including itself. */
  readonly #sizes = new Uint32Array(CAPACITY);
  /** The saved pages, by the number of their first span. */
  readonly #savedPages = new Map<number, Span[]>();

  /** Starts a span and returns its number. */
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
    // The span was overwritten while it was open.
    if (size > CAPACITY) return;
    this.#ends[span & MASK] = now;
    this.#calls[span & MASK] = calls;
    this.#sizes[span & MASK] = size;
  }

  /** Returns the spans that are still available, from `from` up to but not including `until`. */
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

  /** Returns how many of the spans in this range have been overwritten without being saved. */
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

  /** Saves a page if it is protected, and discards saved pages that are no longer protected. */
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
