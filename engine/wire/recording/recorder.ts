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

/**
 * An event that was enqueued from outside the simulation, with the index of its line in the buffer.
 * The value is `unlisted` if the codec does not list the event's class. Such an event has no line.
 */
type QueuedInput = { readonly _line: number; readonly _ids: EntityIds } | 'unlisted';

/**
 * Whether a tick can be stored as only its `deltaMs`. A negative `deltaMs` cannot, because a
 * negative number in a file refers to an earlier delta.
 */
function isPlainTick(tick: Tick): boolean {
  const { deltaMs } = tick;
  const isOrdinaryDelta = Number.isFinite(deltaMs) && (deltaMs > 0 || Object.is(deltaMs, 0));
  return isOrdinaryDelta && tick.constructor === Tick && Object.keys(tick).length === 1;
}

/**
 * A probe that records the calls that playback must repeat.
 *
 * "The simulation" is all the code that runs inside a recorded emit or flush. Playback will run
 * that code again, so the calls that it makes are not recorded. All other code is "outside".
 */
export class Recorder implements Probe {
  _active = true;
  readonly #view: BusView;
  readonly #registry: EventRegistry;
  readonly #buffer: RecordingBuffer;
  readonly #checksum: Checksum | undefined;
  readonly #report: (error: Error) => void;
  /**
   * The nesting depth of the emit that started the simulation, or `Infinity` while it is not
   * running.
   */
  #simulationDepth = Infinity;
  /** What was recorded last. A `step` is a tick that is directly followed by a flush. */
  #lastRecorded: 'tick' | 'step' | 'other' | undefined;
  /** The checksum after the input that follows the last tick, if there is such input. */
  #endChecksum: number | undefined;
  #stopReason: string | undefined;
  /** The event whose `retain` was just recorded. The emit that follows must not be recorded too. */
  #retainedEvent: object | undefined;
  /** One event object can be in the queue several times, so each event has a list, oldest first. */
  #queued = new WeakMap<object, QueuedInput[]>();
  /**
   * Set while a flush delivers an unlisted event that was enqueued from outside. Playback will not
   * have that event, and the format cannot place an input in the middle of a flush. So if one of
   * its handlers produces an input, the recording must stop.
   */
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
    // If a handler started the recording, ignore the rest of the outermost emit.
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
    // A canceled event is neither delivered nor kept, but playback would decode it as not canceled.
    if (isCanceled(channel, event)) return;
    if (this.#isOutsideSimulation() && this.#record('retain', channel, event)) {
      this.#retainedEvent = event;
    }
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

  /**
   * Handles a delivery that begins outside the simulation, and records it if it is an input.
   * Returns whether playback will repeat this delivery.
   */
  #beginOuterDelivery(channel: ChannelInfo, event: object, origin: Origin): boolean {
    if (origin === 'replay') return false;
    if (event === this.#retainedEvent) this.#retainedEvent = undefined;
    else if (origin === 'emit') {
      if (isCanceled(channel, event) || !this.#record('emit', channel, event)) return false;
    }
    // Clear the checksum until the delivery ends. If a handler calls `text()`, the file must not
    // contain the checksum of half a delivery.
    this.#storeChecksum(undefined);
    return true;
  }

  /** Records a call if its event is an input. Returns whether it was recorded. */
  #record(method: EventMethod, { _type: type }: ChannelInfo, event: object): boolean {
    const listed = this.#registry._byType;
    // An unlisted subclass of a listed class also reaches the simulation's handlers. Treat it as an
    // input, so that encoding it fails with an error and it is not skipped silently.
    const isInput = listed.has(type) || extendsAny(type!, [...listed.keys()] as Function[]);
    // A Tick from a second copy of Knell must fail too. Otherwise the file would have no ticks.
    if (!isInput && !('deltaMs' in event && eventName(type!) === 'Tick')) return false;
    return this.#tryWrite(() => {
      if (!isInput) throw new TypeError("This Tick is not Knell's own. Are two copies loaded?");
      if (this.#unlistedDelivery) {
        const source = this.#unlistedDelivery._name;
        throw new TypeError(
          `${eventName(type!)} came from a handler of ${source}, which playback will ` +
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
   * Rewrites the line of an enqueued input, because the event may have been changed or canceled
   * while it was in the queue. Its entities keep their earlier ids, because playback decodes the
   * event at the time when it is enqueued.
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

  /**
   * Stores the checksum with the last tick, or for the `end` line if input has followed that tick.
   */
  #storeChecksum(sum: number | undefined): void {
    if (!this._active || this.#lastRecorded === undefined) return;
    if (this.#lastRecorded === 'other') this.#endChecksum = sum;
    else this.#buffer._setLastTickChecksum(sum);
  }

  /**
   * Calls `write`, and returns whether the recording is still active. The first error stops the
   * recording, because nothing after a missing input would play back correctly.
   */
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
