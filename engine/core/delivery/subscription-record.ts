import { NONE, PARKED } from '../store/layout.js';
import { LEFT } from '../store/reasons.js';
import { handlerOrRefAt, type Store } from '../store/store.js';
import { endRow, setRowRef } from '../store/subscriptions.js';
import type { AnyHandler, EndCause, Row, RowRef } from '../store/types.js';
import type { BusState } from './bus-state.js';
import type { InternalStep } from './call-handler.js';
import { beginOperation, endOperation } from './operation.js';
import { unwatchSignal } from './signals.js';

/** `SubscribeOptions` as delivery sees them. The public API has already checked their types. */
export interface DeliveryOptions {
  readonly priority?: number | undefined;
  readonly target?: unknown;
  readonly once?: boolean | undefined;
  readonly filter?: Function | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly replay?: boolean | undefined;
}

export const needsRecord = (options: DeliveryOptions | undefined): unknown =>
  options !== undefined && (options.once || options.replay || options.filter || options.signal);

/**
 * The rows that have been taken out of the table, because their bag's owner is off stage and the
 * bus must not keep it alive. Any use of the bag, or of one of those rows, first puts them back.
 * `bag/parking.ts` has the rest.
 */
export interface ParkedRows {
  _restore(): void;
}

/** What subscription records and resources share: each stands for one row, until that row ends. */
export abstract class RowObject implements RowRef {
  _row = NONE;
  declare readonly _state: BusState;
  /** The handler is released when the row ends, because a user may keep a handle on this object. */
  declare _handler: AnyHandler;

  /** Whether the row would end by itself, as a wait does. Such a row ends when its owner leaves. */
  declare _isFinite: boolean | undefined;
  /** This is set while `_row` is `PARKED`. */
  declare _parkedIn: ParkedRows | undefined;

  constructor(state: BusState, handler: Function) {
    this._state = state;
    this._handler = handler as AnyHandler;
  }

  /** Whether the row has been added and has not ended. */
  get _active(): boolean {
    return this._row !== NONE;
  }

  get _ignoredReasons(): number | undefined {
    return this._isFinite === true ? LEFT : undefined;
  }

  /** Ends the row, unless it has already ended. */
  _end(cause: EndCause): void {
    if (this._row === PARKED) this._parkedIn!._restore();
    if (this._row !== NONE) endRow(this._state._store, this._row, cause);
  }

  /** Ends the row, as an operation of its own. */
  _dispose(cause: EndCause = 'disposed'): void {
    const operation = beginOperation();
    this._end(cause);
    endOperation(this._state, operation);
  }

  abstract _onEnded(cause: EndCause): void;
}

/**
 * The object for a subscription that is more than a plain call: one with a handle, `once`, a
 * filter, a signal or a weak owner. Other subscriptions are only a row.
 */
export class SubscriptionRecord extends RowObject {
  /**
   * The handler that the tools and `onError` show. If this is `undefined`, the tools are not told
   * when the subscription is called.
   */
  declare _displayedHandler: AnyHandler | undefined;
  declare _once: boolean;
  /** Runs the user's filter, and leaves its answer in `_accepted`. */
  declare _filter: InternalStep | undefined;
  _accepted = false;
  declare _signal: AbortSignal | undefined;
  _weakOwner: WeakRef<object> | undefined;
  /** Whether `_handler` is an `InternalStep` of Knell's own, and not a user's function. */
  _isInternal = false;
  /**
   * Only a wait (`next`, `stream` or `until`) has this callback. It is called when the subscription
   * ends, and must not run user code.
   */
  _onEnd: ((cause: EndCause) => void) | undefined;
  _handle: object | undefined;
  /** If this is a wait that outlives its target, the store's version at the drop. Otherwise 0. */
  _droppedAtVersion = 0;

  constructor(state: BusState, handler: Function, options?: DeliveryOptions, once = false) {
    super(state, handler);
    this._displayedHandler = handler as AnyHandler;
    this._once = once || options?.once === true;
    this._filter = options?.filter && filterStep(this, options.filter);
    this._signal = options?.signal;
  }

  get _isPlain(): boolean {
    return !(this._once || this._filter || this._signal || this._weakOwner || this._isInternal);
  }

  /** Marks the handler as Knell's own, and sets the function that is shown in its place. */
  _makeInternal(displayedHandler: AnyHandler | undefined): this {
    this._isInternal = true;
    this._displayedHandler = displayedHandler;
    return this;
  }

  /** Whether the filter has just accepted an event. It is `false` if the filter threw. */
  _takeFilterResult(): boolean {
    const accepted = this._accepted;
    this._accepted = false;
    return accepted;
  }

  _abort(): void {
    this._dispose('signal');
  }

  _onEnded(cause: EndCause): void {
    if (this._signal) unwatchSignal(this._signal, this);
    this._onEnd?.(cause);
    // These references are released because a user may keep the handle.
    this._handler =
      this._displayedHandler =
      this._filter =
      this._signal =
      this._onEnd =
        undefined as never;
  }
}

const filterStep =
  (record: SubscriptionRecord, filter: Function): InternalStep =>
  (event, owner) => {
    record._accepted = Boolean(filter.call(owner, event));
  };

/** Returns the record of a subscription, if it has one. */
export function recordAt(store: Store, row: Row): SubscriptionRecord | undefined {
  const entry = handlerOrRefAt(store, row);
  return typeof entry === 'function' ? undefined : (entry as SubscriptionRecord);
}

/** Returns the `RowRef` of a row, and creates one if the row has none. */
export function ensureRowRef(state: BusState, row: Row): RowRef {
  const entry = handlerOrRefAt(state._store, row);
  if (typeof entry !== 'function') return entry;
  const record = new SubscriptionRecord(state, entry);
  setRowRef(state._store, row, record);
  return record;
}
