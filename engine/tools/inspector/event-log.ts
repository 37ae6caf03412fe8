import type { BusView, ChannelInfo, EndCause, Origin, Row } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { keyFor, nameOfType } from '../shared/names.js';
import { RowValues } from '../shared/row-values.js';
import { readOwnValue } from '../shared/safe-read.js';
import { ActiveEmit } from './active-emit.js';
import { describeExternalCall, type ExternalCall } from './external-call.js';
import { LogEntry, UNKNOWN_TARGET } from './log-entry.js';
import { previewFields } from './preview.js';
import type { RecentByKey } from './recent-by-key.js';
import type { EmitCause } from './types.js';

/** Maps the core's origin of an emit to the public `Emit.origin`. */
const ORIGINS = { emit: 'emit', flush: 'queue', stale: 'queue', replay: 'replay' } as const;

/**
 * Returns the key of an event's target, without calling a getter. The bus passes `routedTarget`
 * only if some subscription to the event's class has a target. Otherwise the event's own property
 * is read.
 */
function targetKeyOf(event: object, routedTarget: unknown): unknown {
  const target = routedTarget ?? readOwnValue(event, 'target');
  if (target != null) return keyFor(target);
  try {
    let definer: object | null = event;
    while (definer && !Object.hasOwn(definer, 'target')) definer = Object.getPrototypeOf(definer);
    return definer && Object.getOwnPropertyDescriptor(definer, 'target')!.get
      ? UNKNOWN_TARGET
      : undefined;
  } catch {
    return UNKNOWN_TARGET;
  }
}

/**
 * Creates a log entry for each emit. It also remembers the cause of each queued event and each
 * timer, so that an emit that happens later can be linked to its cause.
 */
export class EventLog {
  readonly _view: BusView;
  readonly _entries: RecentByKey<Function, LogEntry>;
  _frozen = false;
  /**
   * The emits in progress, by depth. One that began before the inspector attached is `undefined`.
   */
  readonly _activeEmits: (ActiveEmit | undefined)[] = [];
  /**
   * The rows that have been paused or resumed since they were created. Compaction erases the time
   * when a row became active, so it clears this set too.
   */
  readonly _switchedRows = new Set<Row>();
  /** The name of each event class that has been emitted, by its prototype. */
  readonly #eventNames = new Map<unknown, string>();
  /** The cause of the creation of each resource. */
  readonly #resourceCauses: RowValues<EmitCause>;
  /** The external calls in progress, outermost first. */
  readonly #externalCalls: ExternalCall[] = [];
  /** The events in the queue. The key is the value of `#enqueueCount` when each was enqueued. */
  readonly #queued = new Map<number, { _type: Function; _cause: EmitCause | undefined }>();
  #enqueueCount = 0;
  #emitCount = 0;

  constructor(view: BusView, entries: RecentByKey<Function, LogEntry>) {
    this._view = view;
    this._entries = entries;
    this.#resourceCauses = new RowValues(view);
  }

  /** The innermost emit in progress. */
  get _innermost(): ActiveEmit | undefined {
    return this._activeEmits[this._view._depth];
  }

  /** The name of the handler, timer, script or listener that is running, if one is. */
  get _runningName(): string | undefined {
    return this.#runningAt(this._view._depth)?._runningName;
  }

  /** The class of each event that was enqueued after the inspector attached and is still queued. */
  get _queuedTypes(): Function[] {
    return [...this.#queued.values()].map((each) => each._type);
  }

  /**
   * Logs an emit that is beginning. Its cause is the code that enqueued it, or else the code
   * that was running when it was emitted.
   */
  _enter(channel: ChannelInfo, event: object, origin: Origin, target: unknown): ActiveEmit {
    const view = this._view;
    const type = channel._type!;
    const routing = {
      _type: type,
      _target: targetKeyOf(event, target),
      _isStale: origin === 'stale',
      _addedBefore: view._counts()._added,
    };
    const name = this.#nameOf(type);
    const entry = new LogEntry(
      ++this.#emitCount,
      name,
      ORIGINS[origin],
      previewFields(event, this.#eventNames),
      routing,
    );
    const depth = view._depth;
    entry._setCause(
      entry.origin === 'queue' ? this.#dequeue() : this.#runningAt(depth - 1)?._cause,
    );
    // While the log is frozen, the new entry is evicted at once. Otherwise it may push out an old
    // one.
    (this._frozen ? entry : this._entries._add(type, entry))?._evict();
    return (this._activeEmits[depth] = new ActiveEmit(view, entry, channel, event));
  }

  _exit(): void {
    this._innermost?._finish(this.#emitCount);
    this._activeEmits[this._view._depth] = undefined;
  }

  _call(row: Row, handler: Function, owner: unknown): void {
    const view = this._view;
    const resourceCause = view._resourceAt(row) && (this.#resourceCauses._get(row) ?? null);
    if (!view._isCalledExternally(row))
      return this._innermost?._call(row, handler, owner, resourceCause);
    const callerCause = this.#currentCause;
    this.#externalCalls.push(
      describeExternalCall(view, row, callerCause, resourceCause ?? undefined),
    );
  }

  _called(): void {
    if (this.#externalCallAt(this._view._depth)) this.#externalCalls.pop();
    else this._innermost?._called();
  }

  /**
   * Remembers what started a timer, a sleep or a script, as the cause of whatever it emits later.
   * Returns `false` if the row is not new, but has been parked.
   */
  _made(row: Row): boolean {
    if (this.#resourceCauses._restore(row)) return false;
    const cause = this._view._resourceAt(row) && this.#currentCause;
    if (cause) this.#resourceCauses._set(row, cause);
    return true;
  }

  _ending(row: Row, cause: EndCause): void {
    this._switchedRows.delete(row);
    this.#resourceCauses._end(row, cause);
  }

  /** Updates the row numbers after the store has been compacted. */
  _renumber(newRows: Int32Array): void {
    this._switchedRows.clear();
    this.#resourceCauses._renumber(newRows);
  }

  _enqueue(channel: ChannelInfo): void {
    this.#queued.set(this.#enqueueCount++, {
      _type: channel._type!,
      _cause: this.#currentCause,
    });
  }

  _discard(): void {
    this.#queued.clear();
  }

  get #currentCause(): EmitCause | undefined {
    return this.#runningAt(this._view._depth)?._cause;
  }

  /** An external call interrupts the emit at its depth, so it is the one that is running. */
  #runningAt(depth: number): ExternalCall | ActiveEmit | undefined {
    return this.#externalCallAt(depth) ?? this._activeEmits[depth];
  }

  #externalCallAt(depth: number): ExternalCall | undefined {
    const call = this.#externalCalls.at(-1);
    return call?._depth === depth ? call : undefined;
  }

  /**
   * Removes and returns the cause of the event that is being flushed. Its position is counted from
   * the back of the queue, because the front may hold events from before the inspector attached.
   */
  #dequeue(): EmitCause | undefined {
    const serial = this.#enqueueCount - (this._view._bus as EventBus).queued - 1;
    const cause = this.#queued.get(serial)?._cause;
    this.#queued.delete(serial);
    return cause;
  }

  #nameOf(type: Function): string {
    let name = this.#eventNames.get(type.prototype);
    if (name === undefined) {
      name = nameOfType(type);
      this.#eventNames.set(type.prototype, name);
    }
    return name;
  }
}
