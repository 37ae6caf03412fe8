import type { AnyHandler, ChannelInfo, Origin, Probe, Row } from '../../core/internal/tools.js';
import { channelName, kindOf } from './names.js';
import { blankSheet, type Sheet } from './sheet.js';
import { Spans } from './spans.js';
import { EventTally, type HandlerTally } from './tally.js';

/** One emit in flight. There is one of these for each depth, and it is reused. */
class Level {
  _event!: EventTally;
  _replay = false;
  _span = 0;
  _calls = 0;
  _callsBeforeSpan = 0;
  /** The run of calls that is going on: one handler, with owners of one class. */
  _handler: AnyHandler | undefined;
  _kind: Function | undefined;
  _run!: HandlerTally;
  _runSpan = 0;
  _callsBeforeRun = 0;
}

/**
 * Counts and times deliveries. The clock is read only when an emit or a run begins or ends, and the
 * time since the last reading goes to the innermost run. So self time leaves out nested emits, and
 * a broadcast to thousands of one kind costs two readings.
 */
export class Recorder implements Probe {
  readonly _spans = new Spans();
  readonly #events = new Map<ChannelInfo, EventTally>();
  readonly #levels: Level[] = [];
  #depth = 0;
  #top: Level | undefined;
  #lastReading = 0;

  enter(channel: ChannelInfo, _: object, origin: Origin): void {
    let event = this.#events.get(channel);
    if (!event) this.#events.set(channel, (event = new EventTally(channelName(channel))));
    const now = this.#read();
    const level = (this.#top = this.#levels[this.#depth++] ??= new Level());
    level._event = event;
    level._run = event._idle;
    level._replay = origin === 'replay';
    level._span = this._spans._open(event, now);
    level._calls = level._callsBeforeSpan = 0;
    if (!level._replay) event._emits++;
  }

  call(_: Row, handler: AnyHandler, owner: unknown): void {
    const level = this.#top;
    // The emit began before the profiler was attached.
    if (level === undefined) return;
    const kind = kindOf(owner);
    if (handler !== level._handler || kind !== level._kind) {
      if (level._calls > 0) this.#closeRun(level, this.#read());
      level._handler = handler;
      level._kind = kind;
      level._run = level._event._handler(kind, handler);
      level._runSpan = this._spans._open(level._run, this.#lastReading);
      level._callsBeforeRun = level._calls;
    }
    level._calls++;
    level._run._calls++;
  }

  exit(): void {
    const level = this.#top!;
    this.#close(level, this.#read());
    if (level._calls === 0 && !level._replay) level._event._unheard++;
    level._handler = undefined;
    this.#top = --this.#depth > 0 ? this.#levels[this.#depth - 1] : undefined;
  }

  /**
   * Ends the spans in flight and begins them anew, so that none lies across the edge of a frame.
   * Returns the time, and the number of the first span after the cut.
   */
  _cut(): { _now: number; _span: number } {
    const cut = { _now: this.#read(), _span: this._spans._next };
    const levels = this.#levels.slice(0, this.#depth);
    for (const level of levels) this.#close(level, cut._now);
    for (const level of levels) {
      level._callsBeforeSpan = level._callsBeforeRun = level._calls;
      level._span = this._spans._open(level._event, cut._now);
      if (level._calls > 0) level._runSpan = this._spans._open(level._run, cut._now);
    }
    return cut;
  }

  /** The figures from the last call to the latest cut. */
  _takeSheet(): Sheet {
    const sheet = blankSheet();
    for (const event of this.#events.values()) event._close(sheet);
    return sheet;
  }

  #close(level: Level, now: number): void {
    if (level._calls > 0) this.#closeRun(level, now);
    this._spans._close(level._span, now, level._calls - level._callsBeforeSpan);
  }

  #closeRun(level: Level, now: number): void {
    this._spans._close(level._runSpan, now, level._calls - level._callsBeforeRun);
  }

  #read(): number {
    const now = performance.now();
    if (this.#top !== undefined) this.#top._run._selfMs += now - this.#lastReading;
    return (this.#lastReading = now);
  }
}
