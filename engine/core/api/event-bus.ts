import { demand, demandHandler, isFunction } from '../checks/arguments.js';
import { attempt, type Errors, join, raise } from '../checks/collected.js';
import { keepRaw, refuseProxy } from '../checks/identity.js';
import {
  ANY_RULES,
  checkOptions,
  checkSubscription,
  COUNT,
  FUNCTION,
  LIMIT,
  SUBSCRIBE_RULES,
} from '../checks/options.js';
import { isCanceled } from '../delivery/deliver.js';
import { dispatch } from '../delivery/dispatch.js';
import { discard, enqueue, flush } from '../delivery/flush.js';
import { Guard, type Terms } from '../delivery/guard.js';
import { Hub } from '../delivery/hub.js';
import { Observer } from '../delivery/observers.js';
import { settle } from '../delivery/settle.js';
import { dropTarget, subscribeGuarded, unsubscribe } from '../delivery/subscribe.js';
import type {
  AnyEventClass,
  EventClass,
  EventInstance,
  EventOf,
  Handler,
  Target,
  TargetOf,
} from '../events/types.js';
import type { Channel } from '../store/channel.js';
import { NONE } from '../store/layout.js';
import { channelFor, channelOf } from '../store/routes.js';
import { keyOf } from '../store/store.js';
import { end } from '../store/subscriptions.js';
import { headOf, newestIn } from '../store/targets.js';
import { Handle, handleOrThrow } from './handle.js';
import { register } from './hubs.js';
import { makeBag } from './new-bag.js';
import { waitForNext } from './next.js';
import { openStream } from './stream.js';
import { SubscriptionBag } from './subscription-bag.js';
import type {
  AnyOptions,
  BagOptions,
  EventBusOptions,
  NextOptions,
  StreamOptions,
  SubscribeOptions,
  Subscription,
} from './types.js';

// `Type` alone is what gets inferred. The other half lets a subclass override a method with one that
// takes an `EventClass`, although `Type` may be a class whose constructor is private.
type Overridable<Type> = Type | EventClass;

/**
 * Delivers events to the handlers subscribed to their class.
 *
 * @example
 * const bus = new EventBus();
 * bus.on(Tick, ({ deltaMs }) => console.log(deltaMs));
 * bus.emit(new Tick(16));
 */
export class EventBus {
  readonly #hub: Hub;
  /** What is subscribed on the bus itself lives in a bag without an owner. */
  readonly #own: SubscriptionBag;
  readonly #maxQueued: number;

  static {
    keepRaw(this, 'EventBus');
  }

  constructor(options: EventBusOptions = {}) {
    checkOptions(options, { onError: FUNCTION, maxDepth: COUNT, maxQueued: LIMIT });
    this.#hub = new Hub(this, options.onError, options.maxDepth ?? 256);
    this.#own = SubscriptionBag._create(this.#hub, undefined);
    this.#maxQueued = options.maxQueued ?? 1_000_000;
    register(this.#hub);
  }

  /** @internal */
  static _hubOf(this: void, bus: EventBus): Hub {
    return #hub in bus ? bus.#hub : refuseProxy('EventBus');
  }

  /** Subscribes to a class and its subclasses. The same class, handler and target count once. */
  on<Type extends AnyEventClass>(
    type: Overridable<Type>,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription {
    const hub = hubOf(this);
    hub._probe?.site?.(new Error());
    const channel = channelFor(hub._store, type);
    checkSubscription(handler, options, SUBSCRIBE_RULES);
    return this.#subscribe(channel, handler, options, false);
  }

  /** Subscribes for one event. */
  once<Type extends AnyEventClass>(
    type: Overridable<Type>,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription {
    const hub = hubOf(this);
    hub._probe?.site?.(new Error());
    const channel = channelFor(hub._store, type);
    checkSubscription(handler, options, SUBSCRIBE_RULES);
    return this.#subscribe(channel, handler, options, true);
  }

  /** Subscribes to every event. At equal priority it hears after the others. */
  onAny(handler: Handler<object>, options?: AnyOptions): Subscription {
    const hub = hubOf(this);
    hub._probe?.site?.(new Error());
    checkSubscription(handler, options, ANY_RULES);
    return this.#subscribe(hub._store._root, handler, options, false);
  }

  /** Ends what `on` made for this class and handler, never a bag's. Returns whether there was any. */
  off<Type extends AnyEventClass>(
    type: Overridable<Type>,
    handler: Handler<EventOf<Type>>,
  ): boolean {
    const hub = hubOf(this);
    const channel = channelFor(hub._store, type);
    demandHandler(handler);
    return unsubscribe(hub, this.#own, channel, handler);
  }

  /** Delivers an event now. Returns `false` if it was canceled. */
  emit(event: EventInstance): boolean {
    const hub = hubOf(this);
    const channel = channelOf(hub._store, event);
    raise(dispatch(hub, channel, event, 'emit'));
    return !isCanceled(channel, event);
  }

  /** Makes a bag: subscriptions that pause and end together. */
  bag(): SubscriptionBag<undefined>;
  /**
   * Makes a bag whose handlers run with `this` set to `owner`.
   *
   * @example
   * const bag = bus.bag(hud).on(Scored, hud.onScored);
   * bag.dispose();
   */
  bag<Owner>(owner: Owner, options?: BagOptions): SubscriptionBag<Owner>;
  bag(owner?: unknown, options?: BagOptions): SubscriptionBag {
    return makeBag(SubscriptionBag._create, hubOf(this), owner, options);
  }

  /** Ends every subscription aimed at a target, disabled or not, and forgets its retained events. */
  dropTarget(target: Target): void {
    demand(target != null, 'a target', target);
    dropTarget(hubOf(this), target);
  }

  /** Counts the active subscriptions to exactly this class, or all of them. */
  listenerCount(type?: AnyEventClass): number {
    const store = hubOf(this)._store;
    return type === undefined ? store._count : channelFor(store, type)._count;
  }

  /** Whether an event of this class, with this target, would reach a subscription. */
  hasListeners<Type extends AnyEventClass>(
    type: Overridable<Type>,
    target?: TargetOf<EventOf<Type>>,
  ): boolean {
    const store = hubOf(this)._store;
    const first = store._targets._get(keyOf(store, target));
    return channelFor(store, type)._lanes.some((lane) =>
      lane._targeted
        ? newestIn(store, headOf(store, first, lane._id)) !== NONE
        : lane._end > lane._holes,
    );
  }

  /** Ends every subscription, and forgets queued and retained events. Bags stay usable. */
  clear(): void {
    const hub = hubOf(this);
    const store = hub._store;
    for (const row of store._rows._all()) end(store, row, 'bus cleared');
    hub._retained._release(store._root);
    discard(hub);
    let errors: Errors;
    for (const each of [...hub._observers]) errors = join(errors, attempt(each._dispose, each));
    settle(hub, errors);
  }

  /** Defers an event until the next `flush`. */
  enqueue(event: EventInstance): void {
    enqueue(hubOf(this), event, this.#maxQueued);
  }

  /** Delivers, in order, what was queued before this call. Returns how many events that was. */
  flush(): number {
    return flush(hubOf(this));
  }

  /** Forgets the queued events, and returns how many. Safe inside a flush. */
  discard(): number {
    return discard(hubOf(this));
  }

  /** How many events wait for `flush`. */
  get queued(): number {
    return hubOf(this)._queue._size;
  }

  /** Emits an event, and keeps it as the latest of its class and target, for `replay`. */
  retain(event: EventInstance): boolean {
    const hub = hubOf(this);
    hub._probe?.site?.(new Error());
    const channel = channelOf(hub._store, event);
    hub._retained._keep(channel, event, (event as { target?: unknown }).target ?? undefined);
    hub._probe?.retain?.(channel, event);
    return this.emit(event);
  }

  /** The latest retained event that a subscription with `replay` would get, if there is one. */
  retained<Type extends AnyEventClass>(
    type: Overridable<Type>,
    target?: TargetOf<EventOf<Type>>,
  ): EventOf<Type> | undefined {
    const hub = hubOf(this);
    return hub._retained._latest(channelFor(hub._store, type), target) as EventOf<Type> | undefined;
  }

  /** Forgets the retained events of a class and its subclasses. */
  release(type: AnyEventClass): void {
    const hub = hubOf(this);
    hub._retained._release(channelFor(hub._store, type));
  }

  /**
   * Waits for one event. Rejects with the signal's reason, or with an `AbortError` if the
   * subscription ends first.
   *
   * @example
   * await bus.next(Died, { target: boss });
   */
  next<Type extends AnyEventClass>(
    type: Overridable<Type>,
    options?: NextOptions<EventOf<Type>>,
  ): Promise<EventOf<Type>> {
    hubOf(this)._probe?.site?.(new Error());
    return waitForNext(this.#own, type, options);
  }

  /** Iterates over events from this call on. Leaving the loop unsubscribes. */
  stream<Type extends AnyEventClass>(
    type: Overridable<Type>,
    options?: StreamOptions<EventOf<Type>>,
  ): AsyncIterableIterator<EventOf<Type>> {
    hubOf(this)._probe?.site?.(new Error());
    return openStream(this.#own, type, options);
  }

  /**
   * Calls `start` when the class gets its first subscription, and the function that `start`
   * returned when it loses its last.
   */
  whileObserved(type: AnyEventClass, start: () => (() => void) | void): Subscription {
    const hub = hubOf(this);
    const channel = channelFor(hub._store, type);
    demand(isFunction(start), 'a start function', start);
    const observer = new Observer(hub, channel, start);
    return handleOrThrow(observer, observer._run());
  }

  /** @internal Leaves it out of an entity's JSON. */
  toJSON(key: string): unknown {
    return key === 'bus' ? undefined : this;
  }

  #subscribe(
    channel: Channel,
    handler: Function,
    terms: Terms | undefined,
    once: boolean,
  ): Subscription {
    const fresh = new Guard(this.#hub, handler, terms, once);
    const guard = subscribeGuarded(this.#own, channel, fresh, terms, terms?.target);
    guard._handle ??= new Handle(guard);
    return guard._handle as Subscription;
  }
}

/** The first step of every method, as it refuses a proxy of the bus. */
const hubOf = EventBus._hubOf;
