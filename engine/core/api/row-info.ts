import type { SubscriptionRecord } from '../delivery/subscription-record.js';
import type { ChannelInfo } from '../store/channel.js';
import { bagAt, bucketAt, handlerOrRefAt, keyAt, keyOf, type Store } from '../store/store.js';
import type { AnyHandler, Row } from '../store/types.js';
import { BagResource } from './bag-resource.js';
import { Listener } from './listener.js';
import type { SubscriptionBag } from './subscription-bag.js';

/** A snapshot of one row, for the tools. The snapshot keeps the owner and the target alive. */
export interface RowInfo {
  /** `clock` is a subscription to `Tick` that runs the bus's timers or polls its owned tweens. */
  readonly _kind: 'subscription' | 'clock' | BagResource['_kind'];
  /** The channel of the row's event class. A resource has none. */
  readonly _channel: ChannelInfo | undefined;
  /** For a listener, the name of its event. For a tween, the kind of tween. */
  readonly _name: string | symbol | undefined;
  readonly _handler: AnyHandler;
  readonly _bag: SubscriptionBag;
  readonly _owner: unknown;
  /** The row's target, or `undefined` if it has none. The target of a listener is its source. */
  readonly _target: unknown;
  readonly _priority: number;
  readonly _once: boolean;
  readonly _filtered: boolean;
  readonly _listening: boolean;
  /**
   * Whether the row is the listener or tween of a script's `waitFor`. If so, `_handler` is the
   * script.
   */
  readonly _isAwaited: boolean;
  /**
   * Whether the row is a wait, such as `next`, whose target has been dropped. The row stays until
   * the emit in progress ends, and receives no emit that begins in the meantime.
   */
  readonly _isTargetDropped: boolean;
}

/** `bag.listen` creates a plain `Listener`, and `waitFor` creates a subclass of it. */
const isAwaited = (resource: BagResource & { readonly _isAwaited?: boolean }): boolean =>
  resource instanceof Listener ? resource.constructor !== Listener : resource._isAwaited === true;

export function describeRow(store: Store, row: Row): RowInfo {
  const entry = handlerOrRefAt(store, row);
  const resource = entry instanceof BagResource ? entry : undefined;
  const record =
    resource || typeof entry === 'function' ? undefined : (entry as SubscriptionRecord);
  const bucket = bucketAt(store, row);
  const bag = bagAt(store, row) as SubscriptionBag;
  const key = keyAt(store, row);
  const weakTarget = key instanceof WeakRef ? key.deref() : undefined;
  return {
    _kind: resource?._kind ?? (record && !record._displayedHandler ? 'clock' : 'subscription'),
    _channel: resource ? undefined : bucket._channel,
    _handler: typeof entry === 'function' ? entry : (record?._displayedHandler ?? entry._handler),
    _name: resource?._name,
    _bag: bag,
    _owner: bag.owner,
    _target: weakTarget && keyOf(store, weakTarget) === key ? weakTarget : key,
    _priority: bucket._priority,
    _once: record?._once === true,
    _filtered: record?._filter !== undefined,
    _listening: bag._listening,
    _isAwaited: resource !== undefined && isAwaited(resource),
    _isTargetDropped: Boolean(record?._droppedAtVersion),
  };
}
