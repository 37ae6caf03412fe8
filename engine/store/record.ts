import type { SubscriptionBag } from '../bags/subscription-bag.js';
import { settle } from '../bus/observers.js';
import type { Subscription } from '../bus/types.js';
import { delist } from './bag-list.js';
import { disposeKey } from './dispose-key.js';
import { Inbox } from './inbox.js';
import { insert, type Lane, remove } from './lane.js';
import { unindex } from './roster.js';
import { unroute } from './routes.js';
import { unwatchSignal } from './signals.js';

/** A handler as the store sees it, its event and owner types having been checked at the door. */
export type AnyHandler = (this: unknown, event: object) => unknown;

/** What makes a subscription more than a plain call. Most have none. */
export interface Guard {
  readonly _once: boolean | undefined;
  readonly _filter: AnyHandler | undefined;
  readonly _signal: AbortSignal | undefined;
  /** Tells a wait that its subscription has ended. Must not call a user's function. */
  _onEnd: (() => void) | undefined;
}

/** One subscription. It is also the handle that `bus.on` returns. */
export class SubscriptionRecord implements Subscription {
  /** The store's clock when it last became active; 0 while it is disabled or ended. */
  _stamp = 0;
  _handler: AnyHandler | undefined;
  declare readonly _bag: SubscriptionBag;
  /** Undefined once it has ended. */
  _lane: Lane | undefined;
  /** Its place in the lane's slots or among its parked, or -1 while it is in neither. */
  _index = -1;
  /** The next in its bag. */
  _next: SubscriptionRecord | undefined;
  // Only a `DetailedRecord` has room for these.
  declare _guard: Guard | undefined;
  declare _target: unknown;
  declare _owner: unknown;
  declare _sibling: SubscriptionRecord | undefined;

  constructor(bag: SubscriptionBag) {
    this._bag = bag;
  }

  get active(): boolean {
    return !!this._lane;
  }

  dispose(): void {
    end(this);
    settle(this._bag._store);
  }

  [disposeKey](): void {
    this.dispose();
  }
}

/** One with a target or a guard. The rest stay small, as a frame's time follows the bytes kept. */
export class DetailedRecord extends SubscriptionRecord {
  override _guard: Guard | undefined = undefined;
  override _target: unknown = undefined;
  /** The bag's, copied so that an addressed emit need not read the bag. */
  override _owner: unknown = undefined;
  /** The next in its target's inbox. */
  override _sibling: SubscriptionRecord | undefined = undefined;
}

/** Makes a record the newest active one, or an inactive one. */
function setActive(record: SubscriptionRecord, active: boolean): void {
  const store = record._bag._store;
  const channel = record._lane!._channel;
  const change = (active === true ? 1 : 0) - (record._stamp > 0 ? 1 : 0);
  record._stamp = active === true ? ++store._clock : 0;
  store._count += change;
  if ((channel._count += change) < 2) store._unsettled ||= channel._observed;
}

/** Puts a record where its bag's switch calls for: last among the active, or with the disabled. */
export function place(record: SubscriptionRecord): void {
  // A targeted lane parks its own records, active or not, so those stay where they are.
  const moves = record._index < 0 || record._lane!._targets === undefined;
  if (moves) remove(record);
  setActive(record, record._bag._listening);
  if (moves) insert(record);
  if (record._target !== undefined) Inbox._refresh(record._target);
}

/** Ends a subscription. The caller settles the store once it has ended all that it means to. */
export function end(record: SubscriptionRecord): void {
  const { _bag: bag, _lane: lane, _guard: guard } = record;
  if (lane === undefined) return;
  bag._store._probe?._ended(record);
  remove(record);
  setActive(record, false);
  unroute(record);
  unindex(record);
  delist(record);
  // A user may keep the handle, which must not keep the handler or the target.
  record._handler = undefined;
  if (record._target !== undefined) record._target = undefined;
  if (guard === undefined) return;
  record._guard = undefined;
  if (guard._signal) unwatchSignal(guard._signal, record);
  guard._onEnd?.();
}

/** Ends a subscription without telling its wait. */
export function endQuietly(record: SubscriptionRecord): void {
  if (record._guard) record._guard._onEnd = undefined;
  end(record);
}
