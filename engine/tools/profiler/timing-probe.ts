import type { BusView, ChannelInfo, Origin, Probe, Row } from '../../core/internal/tools.js';
import { classOf, nameOfType } from '../shared/names.js';
import { EventCounters, type HandlerCounters } from './counters.js';
import { createStats, type FrameStats } from './frame-stats.js';
import { LabelLimit } from './label-limit.js';
import { SpanBuffer } from './span-buffer.js';

/** Returns the name under which external calls are counted. Only a listener has a label. */
const externalEventName = (label: string | undefined): string =>
  label === undefined ? '(waitFor)' : `(listener) ${label}`;

/** The measurements of one emit in progress. One object is reused for each nesting depth. */
class EmitState {
  _event!: EventCounters;
  _isReplay = false;
  _isExternal = false;
  /** The number of the emit's open span. */
  _span = 0;
  /** How many handler calls the emit has made so far. */
  _calls = 0;
  /** The value of `_calls` when that span was opened. It is 0 unless the span has been split. */
  _callsBeforeSpan = 0;
  /** The handler of the current run. The remaining fields also describe that run. */
  _handler: Function | undefined;
  _ownerClass: Function | undefined;
  _run!: HandlerCounters;
  _runSpan = 0;
  _callsBeforeRun = 0;
}

/**
 * Counts and times emits and handler calls.
 *
 * Consecutive calls to one handler, with owners of one class, are timed together as a "run". The
 * time is read only when an emit or a run begins or ends, and the time since the previous reading
 * is added to the innermost run. As a result, self time excludes nested emits, and an emit to
 * thousands of owners of one class needs only two readings.
 *
 * An external call (of a listener, or of a script that `waitFor` resumes) is timed as if it were an
 * emit with one handler, but it is not counted as an emit.
 */
export class TimingProbe implements Probe {
  readonly _spans = new SpanBuffer();
  readonly #view: BusView;
  /** The counters of each event class, and of each label of an external call. */
  readonly #events = new Map<ChannelInfo | string | undefined, EventCounters>();
  readonly #labels = new LabelLimit();
  readonly #stack: EmitState[] = [];
  #depth = 0;
  #innermost: EmitState | undefined;
  #lastReading = 0;

  constructor(view: BusView) {
    this.#view = view;
  }

  enter(channel: ChannelInfo, _: object, origin: Origin): void {
    let event = this.#events.get(channel);
    if (!event) this.#events.set(channel, (event = new EventCounters(nameOfType(channel._type))));
    this.#openEmit(event, origin);
    if (origin !== 'replay') event._emits++;
  }

  call(row: Row, handler: Function, owner: unknown): void {
    const ownerClass = classOf(owner);
    let emit = this.#innermost;
    // A call that continues the current run is not checked for being external, because that slowed
    // the profiler's most common case. If it is external, its time still goes to the right function.
    if (handler !== emit?._handler || ownerClass !== emit._ownerClass || emit._isExternal) {
      if (this.#view._isCalledExternally(row)) this.#openEmit(this.#externalEvent(row), 'external');
      emit = this.#innermost;
      // The emit began before the profiler was attached.
      if (emit === undefined) return;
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

  called(): void {
    if (this.#innermost?._isExternal === true) this.exit();
  }

  exit(): void {
    const emit = this.#innermost!;
    this.#closeEmit(emit, this.#readTime());
    if (emit._calls === 0 && !emit._isReplay) emit._event._unheard++;
    emit._handler = undefined;
    this.#innermost = --this.#depth > 0 ? this.#stack[this.#depth - 1] : undefined;
  }

  /**
   * Closes every open span and opens it again, so that no span crosses a frame boundary. Returns
   * the current time, and the number of the first span after the split.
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

  /** Returns the totals from the previous call up to the latest split, and resets them. */
  _takeStats(): FrameStats {
    const stats = createStats();
    for (const event of this.#events.values()) event._moveTo(stats);
    return stats;
  }

  #externalEvent(row: Row): EventCounters {
    const label = this.#labels._labelOf(this.#view._resourceAt(row)!);
    let event = this.#events.get(label);
    if (!event) this.#events.set(label, (event = new EventCounters(externalEventName(label))));
    return event;
  }

  #openEmit(event: EventCounters, origin: Origin | 'external'): void {
    const now = this.#readTime();
    const emit = (this.#innermost = this.#stack[this.#depth++] ??= new EmitState());
    emit._event = event;
    emit._run = event._noHandler;
    emit._isReplay = origin === 'replay';
    emit._isExternal = origin === 'external';
    emit._span = this._spans._open(event, now);
    emit._calls = emit._callsBeforeSpan = 0;
  }

  #closeEmit(emit: EmitState, now: number): void {
    if (emit._calls > 0) this.#closeRun(emit, now);
    this._spans._close(emit._span, now, emit._calls - emit._callsBeforeSpan);
  }

  #closeRun(emit: EmitState, now: number): void {
    this._spans._close(emit._runSpan, now, emit._calls - emit._callsBeforeRun);
  }

  /**
   * Returns the current time, and adds the time since the previous reading to the innermost run.
   */
  #readTime(): number {
    const now = performance.now();
    if (this.#innermost !== undefined) this.#innermost._run._selfMs += now - this.#lastReading;
    return (this.#lastReading = now);
  }
}
