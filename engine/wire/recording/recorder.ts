import {
  type BusView,
  type ChannelInfo,
  isCanceled,
  type Origin,
  type Probe,
} from '../../core/internal/tools.js';
import { eventName, Tick } from '../../index.js';
import { type EventRegistry, extendsAny } from '../codec/event-registry.js';
import type { EntityIds } from '../codec/traversal.js';
import { messageOf } from '../codec/error-messages.js';
import type { Checksum } from './checksum.js';
import type { EventMethod } from './format.js';
import { type RecordingBuffer, toLine } from './recording-buffer.js';

/** An event that was enqueued from outside: its line, or `unlisted` if it has none. */
type QueuedInput = { readonly _line: number; readonly _ids: EntityIds } | 'unlisted';

function isPlainTick(tick: Tick): boolean {
  const { deltaMs } = tick;
  const isOrdinaryDelta = Number.isFinite(deltaMs) && (deltaMs > 0 || Object.is(deltaMs, 0));
  return isOrdinaryDelta && tick.constructor === Tick && Object.keys(tick).length === 1;
}

/**
 * Puts on a tape what playback must do again. The simulation is all that runs inside a delivery that
 * playback will repeat, and everything else is outside it.
 */
export class Recorder implements Probe {
  _active = true;
  readonly #view: BusView;
  readonly #registry: EventRegistry;
  readonly #buffer: RecordingBuffer;
  readonly #checksum: Checksum | undefined;
  readonly #report: (error: Error) => void;
  /** The depth of the delivery that the simulation is running in. */
  #simulationDepth = Infinity;
  /** What was recorded last. A `step` is a tick and the flush straight after it. */
  #lastRecorded: 'tick' | 'step' | 'other' | undefined;
  /** The checksum after the last thing recorded, if that was no tick or step. */
  #endChecksum: number | undefined;
  #stopReason: string | undefined;
  /** The event whose `retain` has been recorded, and whose emit is about to follow. */
  #retainedEvent: object | undefined;
  #queued = new WeakMap<object, QueuedInput[]>();
  /** An unlisted event from outside that is being flushed. No line can stand in mid-flush. */
  #unlistedDelivery: { readonly _name: string; readonly _depth: number } | undefined;

  constructor(
    view: BusView,
    registry: EventRegistry,
    buffer: RecordingBuffer,
    checksum: Checksum | undefined,
    report: (error: Error) => void,
  ) {
    this.#view = view;
    this.#registry = registry;
    this.#buffer = buffer;
    this.#checksum = checksum;
    this.#report = report;
    if (view._depth > 0) this.#simulationDepth = 1;
    view._attach(this);
  }

  enter(channel: ChannelInfo, event: object, origin: Origin): void {
    const depth = this.#view._depth;
    if (depth <= this.#simulationDepth) {
      this.#simulationDepth = this.#beginOuterDelivery(channel, event, origin) ? depth : Infinity;
    }
    if (origin === 'flush' || origin === 'stale') this.#onDequeued(channel, event, depth);
    else if (origin === 'emit' && this.#unlistedDelivery) this.#record('emit', channel, event);
    if (this.#lastRecorded !== undefined) this.#checksum?._add(channel, event, origin);
  }

  exit(): void {
    const depth = this.#view._depth;
    if (depth === this.#unlistedDelivery?._depth) this.#unlistedDelivery = undefined;
    if (depth !== this.#simulationDepth) return;
    this.#simulationDepth = Infinity;
    this.#storeChecksum(this.#checksum?._value);
  }

  retain(channel: ChannelInfo, event: object): void {
    if (this.#isOutsideSimulation() && this.#record('retain', channel, event))
      this.#retainedEvent = event;
  }

  enqueue(channel: ChannelInfo, event: object): void {
    if (!this.#isOutsideSimulation() && !this.#unlistedDelivery) return;
    if (!this.#record('enqueue', channel, event)) this.#trackQueued(event, 'unlisted');
  }

  flush(): void {
    if (!this.#isOutsideSimulation()) return;
    if (this.#lastRecorded !== 'tick') return void this.#tryWrite(() => this.#addLine('["flush"]'));
    this.#buffer._markLastTickFlushed();
    this.#lastRecorded = 'step';
  }

  discard(): void {
    this.#queued = new WeakMap();
    if (this.#isOutsideSimulation()) this.#tryWrite(() => this.#addLine('["discard"]'));
  }

  _text(): string {
    return this.#buffer._text(this.#endChecksum, this.#stopReason);
  }

  _dispose(): void {
    this._active = false;
    this.#view._detach(this);
  }

  #isOutsideSimulation(): boolean {
    return this.#view._depth < this.#simulationDepth;
  }

  /** Records a delivery that begins outside, if need be. Returns whether playback will repeat it. */
  #beginOuterDelivery(channel: ChannelInfo, event: object, origin: Origin): boolean {
    if (origin === 'replay') return false;
    if (event === this.#retainedEvent) this.#retainedEvent = undefined;
    else if (origin === 'emit') {
      if (isCanceled(channel, event) || !this.#record('emit', channel, event)) return false;
    }
    // A text that is taken during this delivery must not hold a checksum of half of it.
    this.#storeChecksum(undefined);
    return true;
  }

  #record(method: EventMethod, { _type: type }: ChannelInfo, event: object): boolean {
    const listed = this.#registry._byType;
    // An unlisted subclass reaches the simulation's handlers too, so encoding it must fail aloud.
    const isInput = listed.has(type) || extendsAny(type!, [...listed.keys()] as Function[]);
    if (!isInput && !('deltaMs' in event && eventName(type!) === 'Tick')) return false;
    return this.#tryWrite(() => {
      if (!isInput) throw new TypeError("This Tick is not Knell's own. Are two copies loaded?");
      if (this.#unlistedDelivery) {
        throw new TypeError(
          `${eventName(type!)} came from a handler of ${this.#unlistedDelivery._name}, which playback will ` +
            'not enqueue. List that class in the codec, or emit it rather than enqueue it.',
        );
      }
      if (method === 'emit' && event instanceof Tick) return this.#addTick(event);
      const ids: EntityIds = new Map();
      const line = this.#addLine(this.#lineFor(method, event, ids));
      if (method === 'enqueue') this.#trackQueued(event, { _line: line, _ids: ids });
    });
  }

  #trackQueued(event: object, queued: QueuedInput): void {
    this.#queued.set(event, [...(this.#queued.get(event) ?? []), queued]);
  }

  /**
   * An event may have been changed while it waited, so its line is written again. Its entities keep
   * the ids that they had, as playback decodes it when it is enqueued.
   */
  #onDequeued(channel: ChannelInfo, event: object, depth: number): void {
    const queued = this.#queued.get(event)?.shift();
    if (queued === 'unlisted') {
      this.#unlistedDelivery = { _name: eventName(channel._type!), _depth: depth };
    } else if (queued) {
      this.#tryWrite(() => {
        const line = isCanceled(channel, event) ? '' : this.#lineFor('enqueue', event, queued._ids);
        this.#buffer._replace(queued._line, line);
      });
    }
  }

  #lineFor(method: EventMethod, event: object, ids: EntityIds): string {
    return toLine([method, ...this.#registry._encode(event, ids)]);
  }

  #addLine(line: string): number {
    const index = this.#buffer._add(line);
    this.#lastRecorded = 'other';
    return index;
  }

  #addTick(tick: Tick): void {
    this.#buffer._addTick(isPlainTick(tick) ? tick.deltaMs : toLine(this.#registry._encode(tick)));
    this.#lastRecorded = 'tick';
    this.#endChecksum = undefined;
  }

  #storeChecksum(sum: number | undefined): void {
    if (!this._active || this.#lastRecorded === undefined) return;
    if (this.#lastRecorded === 'other') this.#endChecksum = sum;
    else this.#buffer._setLastTickChecksum(sum);
  }

  /** What follows a gap could not be played back, so the recording ends at the first. */
  #tryWrite(write: () => unknown): boolean {
    try {
      write();
    } catch (cause) {
      this.#stopReason = messageOf(cause).slice(0, 1000);
      this._dispose();
      this.#report(new Error(`Knell stopped a recording. ${this.#stopReason}`, { cause }));
    }
    return this._active;
  }
}
