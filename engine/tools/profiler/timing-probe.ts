import type { AnyHandler, ChannelInfo, Origin, Probe, Row } from '../../core/internal/tools.js';
import { classOf, nameOfType } from '../shared/names.js';
import { EventCounters, type HandlerCounters } from './counters.js';
import { createStats, type FrameStats } from './frame-stats.js';
import { SpanBuffer } from './span-buffer.js';

/** One emit in flight. There is one of these for each depth, and it is reused. */
class EmitState {
  _event!: EventCounters;
  _isReplay = false;
  _span = 0;
  _calls = 0;
  _callsBeforeSpan = 0;
  /** The run of calls that is going on: one handler, with owners of one class. */
  _handler: AnyHandler | undefined;
  _ownerClass: Function | undefined;
  _run!: HandlerCounters;
  _runSpan = 0;
  _callsBeforeRun = 0;
}

/**
 * Counts and times deliveries. The clock is read only when an emit or a run begins or ends, and the
 * time since the last reading goes to the innermost run. So self time leaves out nested emits, and
 * a broadcast to thousands of one kind costs two readings.
 */
export class TimingProbe implements Probe {
  readonly _spans = new SpanBuffer();
  readonly #events = new Map<ChannelInfo, EventCounters>();
  readonly #stack: EmitState[] = [];
  #depth = 0;
  #innermost: EmitState | undefined;
  #lastReading = 0;

  enter(channel: ChannelInfo, _: object, origin: Origin): void {
    let event = this.#events.get(channel);
    if (!event) this.#events.set(channel, (event = new EventCounters(nameOfType(channel._type))));
    const now = this.#readTime();
    const emit = (this.#innermost = this.#stack[this.#depth++] ??= new EmitState());
    emit._event = event;
    emit._run = event._noHandler;
    emit._isReplay = origin === 'replay';
    emit._span = this._spans._open(event, now);
    emit._calls = emit._callsBeforeSpan = 0;
    if (!emit._isReplay) event._emits++;
  }

  call(_: Row, handler: AnyHandler, owner: unknown): void {
    const emit = this.#innermost;
    // The emit began before the profiler was attached.
    if (emit === undefined) return;
    const ownerClass = classOf(owner);
    if (handler !== emit._handler || ownerClass !== emit._ownerClass) {
      if (emit._calls > 0) this.#closeRun(emit, this.#readTime());
      emit._handler = handler;
      emit._ownerClass = ownerClass;
      emit._run = emit._event._countersFor(ownerClass, handler);
      emit._runSpan = this._spans._open(emit._run, this.#lastReading);
      emit._callsBeforeRun = emit._calls;
    }
    emit._calls++;
    emit._run._calls++;
  }

  exit(): void {
    const emit = this.#innermost!;
    this.#closeEmit(emit, this.#readTime());
    if (emit._calls === 0 && !emit._isReplay) emit._event._unheard++;
    emit._handler = undefined;
    this.#innermost = --this.#depth > 0 ? this.#stack[this.#depth - 1] : undefined;
  }

  /**
   * Ends the spans in flight and begins them anew, so that none lies across the edge of a frame.
   * Returns the time, and the number of the first span after the cut.
   */
  _splitSpans(): { _now: number; _span: number } {
    const split = { _now: this.#readTime(), _span: this._spans._next };
    const activeEmits = this.#stack.slice(0, this.#depth);
    for (const emit of activeEmits) this.#closeEmit(emit, split._now);
    for (const emit of activeEmits) {
      emit._callsBeforeSpan = emit._callsBeforeRun = emit._calls;
      emit._span = this._spans._open(emit._event, split._now);
      if (emit._calls > 0) emit._runSpan = this._spans._open(emit._run, split._now);
    }
    return split;
  }

  /** The figures from the last call to the latest cut. */
  _takeStats(): FrameStats {
    const stats = createStats();
    for (const event of this.#events.values()) event._moveTo(stats);
    return stats;
  }

  #closeEmit(emit: EmitState, now: number): void {
    if (emit._calls > 0) this.#closeRun(emit, now);
    this._spans._close(emit._span, now, emit._calls - emit._callsBeforeSpan);
  }

  #closeRun(emit: EmitState, now: number): void {
    this._spans._close(emit._runSpan, now, emit._calls - emit._callsBeforeRun);
  }

  #readTime(): number {
    const now = performance.now();
    if (this.#innermost !== undefined) this.#innermost._run._selfMs += now - this.#lastReading;
    return (this.#lastReading = now);
  }
}
