import type { Frame } from './frame.js';
import type { SpanBuffer } from './span-buffer.js';
import { buildTrace } from './trace.js';
import type { Trace } from './types.js';

/** Keeps the latest frames, and stops the span buffer from losing the spans of the slowest one. */
export class FrameHistory {
  readonly _frames: Frame[] = [];
  readonly #spans: SpanBuffer;
  readonly #capacity: number;
  /**
   * The slowest frame, then the slowest frame after that one, and so on. When the first is dropped
   * from the history, the second becomes the slowest, so all of them need their spans.
   */
  readonly #worstCandidates: Frame[] = [];
  /** The number of the first span that belongs in a trace. */
  #firstSpan: number;

  constructor(spans: SpanBuffer, capacity: number, firstSpan: number) {
    this.#spans = spans;
    this.#capacity = capacity;
    this.#firstSpan = firstSpan;
    spans._protected = this.#worstCandidates;
  }

  _add(frame: Frame): void {
    const worst = this.#worstCandidates;
    while (worst.length > 0 && worst.at(-1)!._record.frameMs < frame._record.frameMs) worst.pop();
    worst.push(frame);
    if (this._frames.push(frame) <= this.#capacity) return;
    if (this._frames.shift() === worst[0]) worst.shift();
    this.#firstSpan = this._frames[0]!._firstSpan;
  }

  _toTrace(): Trace {
    return buildTrace(this._frames, this.#spans, this.#firstSpan);
  }
}
