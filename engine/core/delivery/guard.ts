import { NONE } from '../store/layout.js';
import { entryAt, type Store } from '../store/store.js';
import { endTicket, issue } from '../store/subscriptions.js';
import type { AnyHandler, Cause, Row, Ticket } from '../store/types.js';
import type { Hub } from './hub.js';
import { settle } from './settle.js';
import { unwatchSignal } from './signals.js';

/** `SubscribeOptions` as delivery sees them, their types having been checked at the door. */
export interface Terms {
  readonly priority?: number | undefined;
  readonly target?: unknown;
  readonly once?: boolean | undefined;
  readonly filter?: Function | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly replay?: boolean | undefined;
}

export const needsGuard = (terms: Terms | undefined): unknown =>
  terms !== undefined && (terms.once || terms.replay || terms.filter || terms.signal);

/** The ticket of a subscription that is more than a plain call, or that has a handle. */
export class Guard implements Ticket {
  _row = NONE;
  declare readonly _hub: Hub;
  declare _handler: AnyHandler;
  /** What the tools call the handler. With none, it is Knell's own, and they are not told. */
  declare _label: AnyHandler | undefined;
  declare _once: boolean;
  declare _filter: Function | undefined;
  declare _signal: AbortSignal | undefined;
  _weakOwner: WeakRef<object> | undefined;
  /** Whether the handler is Knell's own, which reports its errors and returns what is left. */
  _relays = false;
  /** Tells a wait that its subscription has ended. Must not call a user's function. */
  _onEnd: ((cause: Cause) => void) | undefined;
  _handle: object | undefined;
  /** Whether it was aimed at a life that is ending, and not again at the next, which has begun. */
  _doomed = false;

  constructor(hub: Hub, handler: Function, terms?: Terms, once = false) {
    this._hub = hub;
    this._handler = this._label = handler as AnyHandler;
    this._once = once || terms?.once === true;
    this._filter = terms?.filter;
    this._signal = terms?.signal;
  }

  get _plain(): boolean {
    return !(this._once || this._filter || this._signal || this._weakOwner || this._relays);
  }

  get _active(): boolean {
    return this._row !== NONE;
  }

  /** Ends it, and leaves it to the caller to settle the bus. */
  _end(cause: Cause): void {
    endTicket(this._hub._store, this, cause);
  }

  _dispose(): void {
    this._end('disposed');
    settle(this._hub);
  }

  _abort(): void {
    this._end('signal');
    settle(this._hub);
  }

  _ended(cause: Cause): void {
    if (this._signal) unwatchSignal(this._signal, this);
    this._onEnd?.(cause);
    // A user may keep the handle, which must not keep these.
    this._handler = this._label = this._filter = this._signal = this._onEnd = undefined as never;
  }
}

/** The guard of a subscription, if it has one. */
export function guardAt(store: Store, row: Row): Guard | undefined {
  const entry = entryAt(store, row);
  return typeof entry === 'function' ? undefined : (entry as Guard);
}

/** The ticket of a row, which gets one if it has none. */
export function ticketFor(hub: Hub, row: Row): Ticket {
  const entry = entryAt(hub._store, row);
  if (typeof entry !== 'function') return entry;
  const guard = new Guard(hub, entry);
  issue(hub._store, row, guard);
  return guard;
}
