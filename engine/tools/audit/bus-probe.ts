import type {
  BusView,
  ChannelInfo,
  EndCause,
  Origin,
  Probe,
  Row,
} from '../../core/internal/tools.js';
import { Destroyed, Entity, Tick } from '../../index.js';
import { CallSiteProbe } from '../shared/call-site-probe.js';
import { isDestroyed } from '../shared/destroyed.js';
import { className, existingKey, keyFor, nameOfType } from '../shared/names.js';
import { RowValues } from '../shared/row-values.js';
import { endedByLeaving, missedEvent } from './knell-messages.js';
import type { Monitor } from './monitor.js';
import type { Engine } from './objects.js';

/** A wait that has missed its event is reported if it still waits three seconds later. */
const SWEEPS_TO_WAIT = 12;

const nothing = (): never[] => [];

/** Stands in for an engine, for the entities and other owners whose end only the bus announces. */
const OWNERS: Engine = {
  _isObject: (value) => value instanceof Entity,
  _parentOf: () => undefined,
  _childrenOf: nothing,
  _partsOf: nothing,
  _fields: [],
  _isGone: isDestroyed,
};

/** A `once` or a wait that is paused, or that missed its event while it was. */
interface Waiter {
  readonly _frame: string;
  readonly _type: Function;
  /** The set that holds this waiter. Its members all wait for one class and target. */
  readonly _peers: Set<Waiter>;
  _isPaused: boolean;
  _misses: number;
  _missedAt: number;
}

/** The timers and scripts of one line. */
interface Line {
  readonly _frame: string;
  _started: number;
  /** What is said about each one that was ended by leaving in its first frame. */
  readonly _ended: [kind: string, owner: string][];
}

/** Watches one bus for waits that miss their event, and for timers that leaving ends at once. */
export class BusProbe implements Probe {
  readonly #monitor: Monitor;
  readonly #view: BusView;
  readonly #sites: CallSiteProbe;
  /** The latest call of a public method. Formatting is slow, so it waits until a row needs it. */
  #trace: Error | undefined;
  readonly #waiters: RowValues<Waiter>;
  readonly #waitersByType = new Map<Function, Map<unknown, Set<Waiter>>>();
  readonly #missed = new Set<Waiter>();
  readonly #lines = new Map<string, Line>();
  readonly #starts: RowValues<{ readonly _line: Line; readonly _tick: number }>;
  #ticks = 0;

  constructor(monitor: Monitor, view: BusView) {
    this.#monitor = monitor;
    this.#view = view;
    this.#sites = new CallSiteProbe(view);
    this.#waiters = new RowValues(view);
    this.#starts = new RowValues(view);
    monitor._objects._engines.add(OWNERS);
    view._attach(this);
  }

  site(trace: Error): void {
    this.#trace = trace;
  }

  made(row: Row): void {
    const { _kind: kind, _once: isOnce } = this.#view._describe(row);
    const isTimed = kind === 'timer' || kind === 'script';
    if (!isTimed && !isOnce && kind !== 'wait') return;
    if (this.#trace) this.#sites.site(this.#trace);
    this.#trace = undefined;
    this.#sites.made(row);
    const frame = this.#frameAt(row);
    if (!frame || !isTimed) return this.switched(row);
    const line = this.#lines.get(frame) ?? { _frame: frame, _started: 0, _ended: [] };
    this.#lines.set(frame, line);
    line._started++;
    this.#starts._set(row, { _line: line, _tick: this.#ticks });
  }

  switched(row: Row): void {
    const info = this.#view._describe(row);
    // An object that is off stage is meant to miss events. A filter might have refused the event.
    const isPaused =
      info._once && !info._listening && !info._filtered && !this.#view._removedWith(row);
    const known = this.#waiters._get(row);
    if (known) known._isPaused = isPaused;
    const frame = isPaused && !known && this.#frameAt(row);
    const type = info._channel?._type;
    if (!frame || !type || type === Tick) return;
    const byTarget = this.#waitersByType.get(type) ?? new Map<unknown, Set<Waiter>>();
    const target = keyFor(info._target);
    const peers = byTarget.get(target) ?? new Set();
    this.#waitersByType.set(type, byTarget.set(target, peers));
    const waiter = {
      _frame: frame,
      _type: type,
      _peers: peers,
      _isPaused: true,
      _misses: 0,
      _missedAt: 0,
    };
    peers.add(waiter);
    this.#waiters._set(row, waiter);
  }

  ending(row: Row, cause: EndCause): void {
    this.#sites.ending(row, cause);
    const waiter = this.#waiters._get(row);
    if (waiter) {
      this.#waiters._delete(row);
      this.#missed.delete(waiter);
      waiter._peers.delete(waiter);
    }
    const start = this.#starts._get(row);
    this.#starts._delete(row);
    if (cause !== 'left' || start?._tick !== this.#ticks) return;
    const { _kind: kind, _owner: owner } = this.#view._describe(row);
    start._line._ended.push([kind, className(Object(owner))]);
  }

  moved(newRows: Int32Array): void {
    this.#sites.moved(newRows);
    this.#waiters._renumber(newRows);
    this.#starts._renumber(newRows);
  }

  enter(_: ChannelInfo, event: object, _origin: Origin, target: unknown): void {
    this.#monitor._enterBus();
    if (event instanceof Tick) this.#ticks++;
    if (event instanceof Destroyed) this.#onDestroyed(event.target as object);
    for (const [type, byTarget] of this.#waitersByType) {
      if (!(event instanceof type)) continue;
      for (const key of new Set([undefined, existingKey(target)])) {
        for (const waiter of byTarget.get(key) ?? []) this.#noteMiss(waiter);
      }
    }
  }

  exit(): void {
    this.#monitor._exitBus();
  }

  _check(): void {
    const { _log: log, _objects: objects } = this.#monitor;
    this.#trace = undefined;
    for (const waiter of this.#missed) {
      if (objects._sweeps - waiter._missedAt < SWEEPS_TO_WAIT) continue;
      this.#missed.delete(waiter);
      log._report([waiter._frame], missedEvent(nameOfType(waiter._type)));
    }
    for (const byTarget of this.#waitersByType.values()) {
      for (const [target, peers] of byTarget) if (peers.size === 0) byTarget.delete(target);
    }
    // A bullet may hit something in its first frame. It is a mistake only if the line never works.
    for (const line of this.#lines.values()) {
      const ended = line._ended.splice(0);
      if (ended.length < line._started) continue;
      line._started = 0;
      for (const [kind, owner] of ended) log._report([line._frame], endedByLeaving(kind, owner));
    }
  }

  _detach(): void {
    this.#view._detach(this);
  }

  #frameAt(row: Row): string | undefined {
    const frame = this.#sites._siteAt(row);
    return frame && this.#monitor._sites._isUsers(frame) ? frame : undefined;
  }

  /** An event that comes often, such as a key press, will come again. So only one miss counts. */
  #noteMiss(waiter: Waiter): void {
    if (!waiter._isPaused) return;
    waiter._missedAt = this.#monitor._objects._sweeps;
    if (++waiter._misses === 1) this.#missed.add(waiter);
    else this.#missed.delete(waiter);
  }

  #onDestroyed(target: object): void {
    const engine = this.#monitor._objects._recordOf(target)?._engine ?? OWNERS;
    if (engine === OWNERS && isDestroyed(target)) this.#monitor._onDestroyed(target, OWNERS);
  }
}
