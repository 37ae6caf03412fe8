import {
  type BusView,
  type ChannelInfo,
  isCanceled,
  type Origin,
  type Probe,
} from '../../core/internal/tools.js';
import { eventName, Tick } from '../../index.js';
import { type Catalog, descendsFrom } from '../codec/catalog.js';
import type { Ids } from '../codec/walk.js';
import { messageOf } from '../codec/words.js';
import type { Checksum } from './checksum.js';
import type { Verb } from './format.js';
import { type Tape, toLine } from './tape.js';

/** An event that was enqueued from outside: its line, or `unlisted` if it has none. */
type Queued = { readonly _line: number; readonly _ids: Ids } | 'unlisted';

function isPlainTick(tick: Tick): boolean {
  const { deltaMs } = tick;
  const isUsual = Number.isFinite(deltaMs) && (deltaMs > 0 || Object.is(deltaMs, 0));
  return isUsual && tick.constructor === Tick && Object.keys(tick).length === 1;
}

/**
 * Puts on a tape what playback must do again. The simulation is all that runs inside a delivery that
 * playback will repeat, and everything else is outside it.
 */
export class Recorder implements Probe {
  _active = true;
  readonly #view: BusView;
  readonly #catalog: Catalog;
  readonly #tape: Tape;
  readonly #checksum: Checksum | undefined;
  readonly #report: (error: Error) => void;
  /** The depth of the delivery that the simulation is running in. */
  #simulation = Infinity;
  /** What was recorded last. A `step` is a tick and the flush straight after it. */
  #last: 'tick' | 'step' | 'other' | undefined;
  /** The checksum after the last thing recorded, if that was no tick or step. */
  #endSum: number | undefined;
  #stopped: string | undefined;
  /** The event whose `retain` has been recorded, and whose emit is about to follow. */
  #retained: object | undefined;
  #queued = new WeakMap<object, Queued[]>();
  /** An unlisted event from outside that is being flushed. No line can stand in mid-flush. */
  #stray: { readonly _name: string; readonly _depth: number } | undefined;

  constructor(
    view: BusView,
    catalog: Catalog,
    tape: Tape,
    checksum: Checksum | undefined,
    report: (error: Error) => void,
  ) {
    this.#view = view;
    this.#catalog = catalog;
    this.#tape = tape;
    this.#checksum = checksum;
    this.#report = report;
    if (view._depth > 0) this.#simulation = 1;
    view._attach(this);
  }

  enter(channel: ChannelInfo, event: object, origin: Origin): void {
    const depth = this.#view._depth;
    if (depth <= this.#simulation) {
      this.#simulation = this.#isRepeated(channel, event, origin) ? depth : Infinity;
    }
    if (origin === 'flush' || origin === 'stale') this.#leaveQueue(channel, event, depth);
    else if (origin === 'emit' && this.#stray) this.#record('emit', channel, event);
    if (this.#last !== undefined) this.#checksum?._add(channel, event, origin);
  }

  exit(): void {
    const depth = this.#view._depth;
    if (depth === this.#stray?._depth) this.#stray = undefined;
    if (depth !== this.#simulation) return;
    this.#simulation = Infinity;
    this.#noteSum(this.#checksum?._value);
  }

  retain(channel: ChannelInfo, event: object): void {
    if (this.#isOutside() && this.#record('retain', channel, event)) this.#retained = event;
  }

  enqueue(channel: ChannelInfo, event: object): void {
    if (!this.#isOutside() && !this.#stray) return;
    if (!this.#record('enqueue', channel, event)) this.#joinQueue(event, 'unlisted');
  }

  flush(): void {
    if (!this.#isOutside()) return;
    if (this.#last !== 'tick') return void this.#try(() => this.#add('["flush"]'));
    this.#tape._flushLastTick();
    this.#last = 'step';
  }

  discard(): void {
    this.#queued = new WeakMap();
    if (this.#isOutside()) this.#try(() => this.#add('["discard"]'));
  }

  _text(): string {
    return this.#tape._text(this.#endSum, this.#stopped);
  }

  _dispose(): void {
    this._active = false;
    this.#view._detach(this);
  }

  #isOutside(): boolean {
    return this.#view._depth < this.#simulation;
  }

  /** Records a delivery that begins outside, if need be. Returns whether playback will repeat it. */
  #isRepeated(channel: ChannelInfo, event: object, origin: Origin): boolean {
    if (origin === 'replay') return false;
    if (event === this.#retained) this.#retained = undefined;
    else if (origin === 'emit') {
      if (isCanceled(channel, event) || !this.#record('emit', channel, event)) return false;
    }
    // A text that is taken during this delivery must not hold a checksum of half of it.
    this.#noteSum(undefined);
    return true;
  }

  #record(verb: Verb, { _type: type }: ChannelInfo, event: object): boolean {
    const listed = this.#catalog._byType;
    // An unlisted subclass reaches the simulation's handlers too, so encoding it must fail aloud.
    const isInput = listed.has(type) || descendsFrom(type!, [...listed.keys()] as Function[]);
    if (!isInput && !('deltaMs' in event && eventName(type!) === 'Tick')) return false;
    return this.#try(() => {
      if (!isInput) throw new TypeError("This Tick is not Knell's own. Are two copies loaded?");
      if (this.#stray) {
        throw new TypeError(
          `${eventName(type!)} came from a handler of ${this.#stray._name}, which playback will ` +
            'not enqueue. List that class in the codec, or emit it rather than enqueue it.',
        );
      }
      if (verb === 'emit' && event instanceof Tick) return this.#addTick(event);
      const ids: Ids = new Map();
      const line = this.#add(this.#lineFor(verb, event, ids));
      if (verb === 'enqueue') this.#joinQueue(event, { _line: line, _ids: ids });
    });
  }

  #joinQueue(event: object, queued: Queued): void {
    this.#queued.set(event, [...(this.#queued.get(event) ?? []), queued]);
  }

  /**
   * An event may have been changed while it waited, so its line is written again. Its entities keep
   * the ids that they had, as playback decodes it when it is enqueued.
   */
  #leaveQueue(channel: ChannelInfo, event: object, depth: number): void {
    const queued = this.#queued.get(event)?.shift();
    if (queued === 'unlisted') {
      this.#stray = { _name: eventName(channel._type!), _depth: depth };
    } else if (queued) {
      this.#try(() => {
        const line = isCanceled(channel, event) ? '' : this.#lineFor('enqueue', event, queued._ids);
        this.#tape._replace(queued._line, line);
      });
    }
  }

  #lineFor(verb: Verb, event: object, ids: Ids): string {
    return toLine([verb, ...this.#catalog._encode(event, ids)]);
  }

  #add(line: string): number {
    const index = this.#tape._add(line);
    this.#last = 'other';
    return index;
  }

  #addTick(tick: Tick): void {
    this.#tape._addTick(isPlainTick(tick) ? tick.deltaMs : toLine(this.#catalog._encode(tick)));
    this.#last = 'tick';
    this.#endSum = undefined;
  }

  #noteSum(sum: number | undefined): void {
    if (!this._active || this.#last === undefined) return;
    if (this.#last === 'other') this.#endSum = sum;
    else this.#tape._sumLastTick(sum);
  }

  /** What follows a gap could not be played back, so the recording ends at the first. */
  #try(write: () => unknown): boolean {
    try {
      write();
    } catch (cause) {
      this.#stopped = messageOf(cause).slice(0, 1000);
      this._dispose();
      this.#report(new Error(`Knell stopped a recording. ${this.#stopped}`, { cause }));
    }
    return this._active;
  }
}
