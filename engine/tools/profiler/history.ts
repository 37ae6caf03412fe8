import type { Frame } from './frame.js';
import type { Spans } from './spans.js';
import { buildTrace } from './trace.js';
import type { Trace } from './types.js';

/** The latest frames, from some moment on. It sees that the worst of them keeps its spans. */
export class History {
  readonly _frames: Frame[] = [];
  readonly #spans: Spans;
  readonly #capacity: number;
  /** The worst frame, then the worst of those after it, and so on: each may be the worst in turn. */
  readonly #worst: Frame[] = [];
  #firstSpan: number;

  constructor(spans: Spans, capacity: number, firstSpan: number) {
    this.#spans = spans;
    this.#capacity = capacity;
    this.#firstSpan = firstSpan;
    spans._wanted = this.#worst;
  }

  _add(frame: Frame): void {
    const worst = this.#worst;
    while (worst.length > 0 && worst.at(-1)!._record.frameMs < frame._record.frameMs) worst.pop();
    worst.push(frame);
    if (this._frames.push(frame) <= this.#capacity) return;
    if (this._frames.shift() === worst[0]) worst.shift();
    this.#firstSpan = this._frames[0]!._from;
  }

  _toTrace(): Trace {
    return buildTrace(this._frames, this.#spans, this.#firstSpan);
  }
}
