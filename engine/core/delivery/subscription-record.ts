import { NONE } from '../store/layout.js';
import { handlerOrRefAt, type Store } from '../store/store.js';
import { endRowOf, setRowRef } from '../store/subscriptions.js';
import type { AnyHandler, EndCause, Row, RowRef } from '../store/types.js';
import type { BusState } from './bus-state.js';
import type { InternalStep } from './call-handler.js';
import { runDeferredAndThrow } from './deferred.js';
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
 * The object for a subscription that is more than a plain call: one with a handle, `once`, a
 * filter, a signal or a weak owner. Other subscriptions are only a row.
 */
export class SubscriptionRecord implements RowRef {
  _row = NONE;
  declare readonly _state: BusState;
  declare _handler: AnyHandler;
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
  /**
   * Whether this subscription targets an owner that began a new lifetime while its old one was
   * still ending. If so, the subscription ends with the old lifetime. See `replaceEndingLifetime`.
   */
  _dropsWithOldLifetime = false;
  /** If this is a wait that outlives its target, the store's version at the drop. Otherwise 0. */
  _droppedAtVersion = 0;

  constructor(state: BusState, handler: Function, options?: DeliveryOptions, once = false) {
    this._state = state;
    this._handler = this._displayedHandler = handler as AnyHandler;
    this._once = once || options?.once === true;
    this._filter = options?.filter && filterStep(this, options.filter);
    this._signal = options?.signal;
  }

  get _isPlain(): boolean {
    return !(this._once || this._filter || this._signal || this._weakOwner || this._isInternal);
  }

  get _active(): boolean {
    return this._row !== NONE;
  }

  /** Whether the filter has just accepted an event. It is `false` if the filter threw. */
  _takeFilterResult(): boolean {
    const accepted = this._accepted;
    this._accepted = false;
    return accepted;
  }

  /** Ends the subscription. The caller runs the deferred tasks. */
  _end(cause: EndCause): void {
    endRowOf(this._state._store, this, cause);
  }

  _dispose(): void {
    this._end('disposed');
    runDeferredAndThrow(this._state);
  }

  _abort(): void {
    this._end('signal');
    runDeferredAndThrow(this._state);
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
    return undefined;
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
