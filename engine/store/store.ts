import type { SubscriptionBag } from '../bags/subscription-bag.js';
import type { Observer } from '../bus/observers.js';
import type { ErrorContext, EventBusOptions } from '../bus/types.js';
import type { Probe } from '../delivery/probe.js';
import type { Retained } from '../delivery/retained.js';
import { Channel } from './channel.js';
import { type Lane, recordsIn } from './lane.js';
import type { SubscriptionRecord } from './record.js';

/**
 * All that one bus knows. Subscriptions of one class and priority share a lane, and a class's
 * channel lists the lanes that its events reach, its base classes' included, in delivery order.
 *
 *   class ─▶ Channel ─▶ [ Lane, Lane, … ]
 *                          │     └─ untargeted   _slots  [ a │ · │ c │ d ]   active; · is a hole
 *                          │                     _parked [ e │ b ]           disabled
 *                          └─ targeted           _targets  42 ─────▶ g       one subscription
 *                                                          hero ───▶ Lane    several
 *   Entity ─▶ f ─▶ …    its inbox: up to eight records that `_targets` would hold for it
 *   Bag ─▶ a ─▶ f ─▶ …  the same records, in the order that they were made
 *
 * A record knows its lane and its index there, so it leaves the lane at once. No code that changes
 * this structure calls a user's function until it is whole again.
 *
 * What runs for every subscription has three habits, together worth a fifth of its time. It compares
 * with `undefined` or `true`, as V8 spends ten instructions on a field's truthiness. It leaves rare
 * work to another function, so as to be inlined. And it uses `declare` for a field that a constructor
 * sets, as one that starts out `undefined` has its shape checked at every read.
 */
export class Store {
  /** The channel above every class, where `onAny` subscribes. Its type is one that no event has. */
  readonly _root = new Channel(Channel);
  readonly _channels = new Map<unknown, Channel>();
  /** The channel of the latest emit, which spares a run of one class the map lookup. */
  _recent = this._root;
  readonly _targetedLanes = new Set<Lane>();
  readonly _retained: Retained = new Map();
  readonly _observers = new Set<Observer>();

  /** How many times a subscription has become active. Each takes the new value as its stamp. */
  _clock = 0;
  /** Active subscriptions. */
  _count = 0;
  /** Whether an observed class may have gained its first subscription or lost its last. */
  _unsettled: boolean | undefined;

  _depth = 0;
  /** While a runaway unwinds: the calls that it has left so far, innermost first. */
  _runaway: ErrorContext[] | undefined;
  _probe: Probe | undefined;

  /** The stand-ins under which the owners of weak bags are filed as targets. */
  _weakKeys: WeakMap<object, WeakRef<object>> | undefined;
  _finalizer: FinalizationRegistry<SubscriptionBag> | undefined;

  _onError: EventBusOptions['onError'];
  _maxDepth = 0;
}

/** Every subscription, active or disabled. */
export const allRecords = (store: Store): SubscriptionRecord[] =>
  store._root._heirs.flatMap((channel) =>
    channel._lanes.filter((lane) => lane._channel === channel).flatMap(recordsIn),
  );

/** What a target is filed under: itself, unless it owns a weak bag. */
export const keyOf = (store: Store, target: unknown): unknown =>
  store._weakKeys?.get(target as object) ?? target;
