import {
  attachProbe,
  type Channel,
  depthOf,
  detachProbe,
  type Hub,
  isCanceled,
  type Origin,
  type Probe,
} from '../../core/internal.js';
import { eventName, Tick } from '../../index.js';
import { type Catalog, descendsFrom } from '../codec/catalog.js';
import { messageOf } from '../codec/words.js';
import type { Checksum } from './checksum.js';
import type { Verb } from './format.js';
import { type Tape, toLine } from './tape.js';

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
  readonly #hub: Hub;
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
  /** The lines of the events that wait in the queue, where they may yet be changed. */
  #queued = new WeakMap<object, number[]>();

  constructor(
    hub: Hub,
    catalog: Catalog,
    tape: Tape,
    checksum: Checksum | undefined,
    report: (error: Error) => void,
  ) {
    this.#hub = hub;
    this.#catalog = catalog;
    this.#tape = tape;
    this.#checksum = checksum;
    this.#report = report;
    if (depthOf(hub) > 0) this.#simulation = 1;
    attachProbe(hub, this);
  }

  enter(channel: Channel, event: object, origin: Origin): void {
    const depth = depthOf(this.#hub);
    if (origin === 'flush' || origin === 'stale') this.#rewriteQueued(channel, event);
    if (depth <= this.#simulation) {
      this.#simulation = this.#isRepeated(channel, event, origin) ? depth : Infinity;
    }
    if (this.#last !== undefined) this.#checksum?._add(channel, event, origin);
  }

  exit(): void {
    if (depthOf(this.#hub) !== this.#simulation) return;
    this.#simulation = Infinity;
    this.#noteSum(this.#checksum?._value);
  }

  retain(channel: Channel, event: object): void {
    if (this.#isOutside() && this.#record('retain', channel, event)) this.#retained = event;
  }

  enqueue(channel: Channel, event: object): void {
    if (this.#isOutside()) this.#record('enqueue', channel, event);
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
    detachProbe(this.#hub, this);
  }

  #isOutside(): boolean {
    return depthOf(this.#hub) < this.#simulation;
  }

  /** Records a delivery that begins outside, if need be. Returns whether playback will repeat it. */
  #isRepeated(channel: Channel, event: object, origin: Origin): boolean {
    if (origin === 'replay') return false;
    if (event === this.#retained) this.#retained = undefined;
    else if (origin === 'emit') {
      if (isCanceled(channel, event) || !this.#record('emit', channel, event)) return false;
    }
    // A text that is taken during this delivery must not hold a checksum of half of it.
    this.#noteSum(undefined);
    return true;
  }

  #record(verb: Verb, { _type: type }: Channel, event: object): boolean {
    const listed = this.#catalog._byType;
    // An unlisted subclass reaches the simulation's handlers too, so encoding it must fail aloud.
    const isInput = listed.has(type) || descendsFrom(type!, [...listed.keys()] as Function[]);
    if (!isInput && !('deltaMs' in event && eventName(type!) === 'Tick')) return false;
    return this.#try(() => {
      if (!isInput) throw new TypeError("This Tick is not Knell's own. Are two copies loaded?");
      if (verb === 'emit' && event instanceof Tick) return this.#addTick(event);
      const index = this.#add(this.#lineFor(verb, event));
      if (verb === 'enqueue') this.#queued.set(event, [...(this.#queued.get(event) ?? []), index]);
    });
  }

  #rewriteQueued(channel: Channel, event: object): void {
    const index = this.#queued.get(event)?.shift();
    if (index === undefined) return;
    try {
      this.#tape._replace(index, isCanceled(channel, event) ? '' : this.#lineFor('enqueue', event));
    } catch {
      // An entity that it refers to has lost its id meanwhile, so the line stays as it was.
    }
  }

  #lineFor(verb: Verb, event: object): string {
    return toLine([verb, ...this.#catalog._encode(event)]);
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
