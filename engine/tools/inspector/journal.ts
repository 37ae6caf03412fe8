import type { AnyHandler, BusView, ChannelInfo, Origin, Row } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { Entry, UNKNOWN_TARGET } from './entry.js';
import { Flight } from './flight.js';
import { keyFor, nameOfType, peek } from './names.js';
import { previewFields } from './preview.js';
import type { Shelves } from './shelves.js';
import type { EmitCause } from './types.js';

const ORIGINS = { emit: 'emit', flush: 'queue', stale: 'queue', replay: 'replay' } as const;

/** The key of an event's target. The bus gives it only if someone aims at the event's class. */
function targetKeyOf(event: object, routed: unknown): unknown {
  const target = routed ?? peek(event, 'target');
  if (target != null) return keyFor(target);
  try {
    let holder: object | null = event;
    while (holder && !Object.hasOwn(holder, 'target')) holder = Object.getPrototypeOf(holder);
    return holder && Object.getOwnPropertyDescriptor(holder, 'target')!.get
      ? UNKNOWN_TARGET
      : undefined;
  } catch {
    return UNKNOWN_TARGET;
  }
}

/** Writes the log, and carries each cause across the queue and the timers. */
export class Journal {
  readonly _view: BusView;
  readonly _entries: Shelves<Function, Entry>;
  _frozen = false;
  /** By depth. An emit that began before the inspector has none. */
  readonly _flights: (Flight | undefined)[] = [];
  /** The rows that have been paused or resumed since they were made. Packing forgets when that was. */
  readonly _switched = new Set<Row>();
  readonly #names = new Map<unknown, string>();
  /** What set each timer and sleep, by row. A `WeakMap` of tickets cost an arena step a tenth. */
  #settings: (EmitCause | undefined)[] = [];
  /** The events that wait in the queue, by how many were queued before them. */
  readonly #queued = new Map<number, { _type: Function; _cause: EmitCause | undefined }>();
  #enqueues = 0;
  #emits = 0;

  constructor(view: BusView, entries: Shelves<Function, Entry>) {
    this._view = view;
    this._entries = entries;
  }

  /** The innermost emit in flight. */
  get _flight(): Flight | undefined {
    return this._flights[this._view._depth];
  }

  /** The classes of the events that were enqueued under its eyes, and still wait. */
  get _waiting(): Function[] {
    return [...this.#queued.values()].map((each) => each._type);
  }

  _enter(channel: ChannelInfo, event: object, origin: Origin, target: unknown): Flight {
    const view = this._view;
    const type = channel._type!;
    const route = {
      _type: type,
      _target: targetKeyOf(event, target),
      _stale: origin === 'stale',
      _added: view._counts()._added,
    };
    const name = this.#nameOf(type);
    const entry = new Entry(
      ++this.#emits,
      name,
      ORIGINS[origin],
      previewFields(event, this.#names),
      route,
    );
    const depth = view._depth;
    entry._setCause(entry.origin === 'queue' ? this.#dequeue() : this._flights[depth - 1]?._cause);
    (this._frozen ? entry : this._entries._add(type, entry))?._leaveLog();
    return (this._flights[depth] = new Flight(view, entry, channel, event));
  }

  _exit(): void {
    this._flight?._land(this.#emits);
    this._flights[this._view._depth] = undefined;
  }

  _call(row: Row, handler: AnyHandler, owner: unknown): void {
    const view = this._view;
    const setting = view._isResource(row) ? (this.#settings[row] ?? null) : undefined;
    this._flight?._call(row, handler, owner, setting);
  }

  _made(row: Row): void {
    const cause = this._view._isResource(row) && this._flight?._cause;
    if (cause) this.#note(row, cause);
  }

  _ending(row: Row): void {
    this._switched.delete(row);
    if (row < this.#settings.length) this.#settings[row] = undefined;
  }

  _renumber(rows: Int32Array): void {
    this._switched.clear();
    const old = this.#settings;
    this.#settings = [];
    old.forEach((cause, row) => cause && this.#note(rows[row]!, cause));
  }

  _enqueue(channel: ChannelInfo): void {
    this.#queued.set(this.#enqueues++, { _type: channel._type!, _cause: this._flight?._cause });
  }

  _discard(): void {
    this.#queued.clear();
  }

  /** Fills up to the row, as an array with wide gaps turns into a slow table. */
  #note(row: Row, cause: EmitCause): void {
    while (this.#settings.length < row) this.#settings.push(undefined);
    this.#settings[row] = cause;
  }

  /** Counted from the queue's end, as its front may hold events older than the inspector. */
  #dequeue(): EmitCause | undefined {
    const serial = this.#enqueues - (this._view._bus as EventBus).queued - 1;
    const cause = this.#queued.get(serial)?._cause;
    this.#queued.delete(serial);
    return cause;
  }

  #nameOf(type: Function): string {
    let name = this.#names.get(type.prototype);
    if (name === undefined) {
      name = nameOfType(type);
      this.#names.set(type.prototype, name);
    }
    return name;
  }
}
