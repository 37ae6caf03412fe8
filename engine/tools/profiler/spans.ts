import type { EventTally, HandlerTally } from './tally.js';

const CAPACITY = 1 << 17;
const MASK = CAPACITY - 1;

/** An emit, or a run of calls to one handler. */
export interface Span {
  readonly _tally: EventTally | HandlerTally;
  readonly _start: number;
  /** `Infinity` while it is open. */
  readonly _end: number;
  readonly _calls: number;
}

/** The latest spans, numbered in the order that they began. A ring of columns, so none allocates. */
export class Spans {
  /** The number of the next span. */
  _next = 0;
  readonly #tallies = Array.from<Span['_tally']>({ length: CAPACITY });
  readonly #starts = new Float64Array(CAPACITY);
  readonly #ends = new Float64Array(CAPACITY);
  readonly #calls = new Uint32Array(CAPACITY);

  get _oldest(): number {
    return Math.max(0, this._next - CAPACITY);
  }

  _open(tally: Span['_tally'], now: number): number {
    const slot = this._next & MASK;
    this.#tallies[slot] = tally;
    this.#starts[slot] = now;
    this.#ends[slot] = Infinity;
    return this._next++;
  }

  _close(span: number, now: number, calls: number): void {
    if (span < this._oldest) return;
    this.#ends[span & MASK] = now;
    this.#calls[span & MASK] = calls;
  }

  _get(span: number): Span {
    const slot = span & MASK;
    return {
      _tally: this.#tallies[slot]!,
      _start: this.#starts[slot]!,
      _end: this.#ends[slot]!,
      _calls: this.#calls[slot]!,
    };
  }
}
