import { assertArgument, assertHandler } from '../checks/arguments.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import { brandAsNonReactive, throwProxyError } from '../checks/identity.js';
import { ANY_RULES, checkOptions, checkSubscription, OPTION } from '../checks/options.js';
import { BusState } from '../delivery/bus-state.js';
import { runDeferredAndThrow } from '../delivery/deferred.js';
import { dispatch } from '../delivery/dispatch.js';
import { dropTarget } from '../delivery/drop-target.js';
import { discard, enqueue, flush } from '../delivery/flush.js';
import { Observer } from '../delivery/observers.js';
import { subscribeWithRecord, unsubscribe } from '../delivery/subscribe.js';
import { type DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import type {
  AnyEventClass,
  EventClass,
  EventInstance,
  EventOf,
  Handler,
  Target,
  TargetOf,
} from '../events/types.js';
import { channelFor, channelOf } from '../store/channel-lookup.js';
import { type Channel, isCanceled } from '../store/channel.js';
import { NONE } from '../store/layout.js';
import { keyOf } from '../store/store.js';
import { endRow } from '../store/subscriptions.js';
import { headOf, newestIn } from '../store/target-lists.js';
import { register } from './bus-registry.js';
import { emitAsync } from './emit-async.js';
import { Handle, handleOrThrow } from './handle.js';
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
  readonly #state: BusState;
  /** What is subscribed on the bus itself lives in a bag without an owner. */
  readonly #own: SubscriptionBag;
  readonly #maxQueued: number;

  static {
    brandAsNonReactive(this, 'EventBus');
  }

  constructor(options: EventBusOptions = {}) {
    checkOptions(options, {
      onError: OPTION._function,
      maxDepth: OPTION._count,
      maxQueued: OPTION._limit,
    });
    this.#state = new BusState(this, options.onError, options.maxDepth ?? 256);
    this.#own = SubscriptionBag._create(this.#state, undefined);
    this.#maxQueued = options.maxQueued ?? 1_000_000;
    register(this.#state);
  }

  /** @internal */
  static _stateOf(this: void, bus: EventBus): BusState {
    return #state in bus ? bus.#state : throwProxyError('EventBus');
  }

  /** Subscribes to a class and its subclasses. The same class, handler and target count once. */
  on<Type extends AnyEventClass>(
    type: Overridable<Type>,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription {
    const state = stateOf(this);
    state._probe?.site?.(new Error());
    const channel = channelFor(state._store, type);
    checkSubscription(handler, options);
    return this.#subscribe(channel, handler, options, false);
  }

  /** Subscribes for one event. */
  once<Type extends AnyEventClass>(
    type: Overridable<Type>,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription {
    const state = stateOf(this);
    state._probe?.site?.(new Error());
    const channel = channelFor(state._store, type);
    checkSubscription(handler, options);
    return this.#subscribe(channel, handler, options, true);
  }

  /** Subscribes to every event. At equal priority it hears after the others. */
  onAny(handler: Handler<object>, options?: AnyOptions): Subscription {
    const state = stateOf(this);
    state._probe?.site?.(new Error());
    checkSubscription(handler, options, ANY_RULES);
    return this.#subscribe(state._store._root, handler, options, false);
  }

  /** Ends what `on` made for this class and handler, never a bag's. Returns whether there was any. */
  off<Type extends AnyEventClass>(
    type: Overridable<Type>,
    handler: Handler<EventOf<Type>>,
  ): boolean {
    const state = stateOf(this);
    const channel = channelFor(state._store, type);
    assertHandler(handler);
    return unsubscribe(state, this.#own, channel, handler);
  }

  /** Delivers an event now. Returns `false` if it was canceled. */
  emit(event: EventInstance): boolean {
    const state = stateOf(this);
    const channel = channelOf(state._store, event);
    throwIfAny(dispatch(state, channel, event, 'emit'));
    return !isCanceled(channel, event);
  }

  /**
   * Delivers an event exactly as `emit` does, and then waits for the promises that its handlers
   * return. The handlers run side by side. It stops waiting for a handler whose bag is disposed.
   *
   * @param event - An instance of an event class.
   * @returns A promise of `false` if the event has been canceled by the end, and otherwise `true`.
   * Without `onError`, it rejects with the handlers' errors once all of their promises have settled.
   * @throws `TypeError` if `event` is not an instance of a class.
   * @example
   * bus.on(TurnEnded, async () => await showDamageNumbers());
   * await bus.emitAsync(new TurnEnded());
   */
  emitAsync(event: EventInstance): Promise<boolean> {
    return emitAsync(stateOf(this), event, () => this.emit(event));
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
    return makeBag(SubscriptionBag._create, stateOf(this), owner, options);
  }

  /** Ends every subscription aimed at a target, disabled or not, and forgets its retained events. */
  dropTarget(target: Target): void {
    assertArgument(target != null, 'a target', target);
    dropTarget(stateOf(this), target);
  }

  /** Counts the active subscriptions to exactly this class, or all of them. */
  listenerCount(type?: AnyEventClass): number {
    const store = stateOf(this)._store;
    return type === undefined ? store._count : channelFor(store, type)._count;
  }

  /** Whether an event of this class, with this target, would reach a subscription. */
  hasListeners<Type extends AnyEventClass>(
    type: Overridable<Type>,
    target?: TargetOf<EventOf<Type>>,
  ): boolean {
    const store = stateOf(this)._store;
    const first = store._targets._get(keyOf(store, target));
    return channelFor(store, type)._buckets.some((bucket) =>
      bucket._targeted
        ? newestIn(store, headOf(store, first, bucket._id)) !== NONE
        : bucket._end > bucket._holes,
    );
  }

  /** Ends every subscription, and forgets queued and retained events. Bags stay usable. */
  clear(): void {
    const state = stateOf(this);
    const store = state._store;
    for (const row of store._rows._all()) endRow(store, row, 'bus cleared');
    state._retained._release(store._root);
    discard(state);
    let errors: Errors;
    for (const each of [...state._observers])
      errors = mergeErrors(errors, tryCall(each._dispose, each));
    runDeferredAndThrow(state, errors);
  }

  /** Defers an event until the next `flush`. */
  enqueue(event: EventInstance): void {
    enqueue(stateOf(this), event, this.#maxQueued);
  }

  /** Delivers, in order, what was queued before this call. Returns how many events that was. */
  flush(): number {
    return flush(stateOf(this));
  }

  /** Forgets the queued events, and returns how many. Safe inside a flush. */
  discard(): number {
    return discard(stateOf(this));
  }

  /** How many events wait for `flush`. */
  get queued(): number {
    return stateOf(this)._queue._size;
  }

  /** Emits an event, and keeps it as the latest of its class and target, for `replay`. */
  retain(event: EventInstance): boolean {
    const state = stateOf(this);
    state._probe?.site?.(new Error());
    const channel = channelOf(state._store, event);
    const target = (event as { target?: unknown }).target ?? undefined;
    // This throws for a proxy of a cancelable event, before anything has changed.
    isCanceled(channel, event);
    const entry = state._retained._keep(channel, event, target);
    state._probe?.retain?.(channel, event);
    try {
      return this.emit(event);
    } finally {
      state._retained._confirm(entry, isCanceled(channel, event));
    }
  }

  /** The latest retained event that a subscription with `replay` would get, if there is one. */
  retained<Type extends AnyEventClass>(
    type: Overridable<Type>,
    target?: TargetOf<EventOf<Type>>,
  ): EventOf<Type> | undefined {
    const state = stateOf(this);
    return state._retained._latest(channelFor(state._store, type), target) as
      EventOf<Type> | undefined;
  }

  /** Forgets the retained events of a class and its subclasses. */
  release(type: AnyEventClass): void {
    const state = stateOf(this);
    state._retained._release(channelFor(state._store, type));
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
    stateOf(this)._probe?.site?.(new Error());
    return waitForNext(this.#own, type, options);
  }

  /** Iterates over events from this call on. Leaving the loop unsubscribes. */
  stream<Type extends AnyEventClass>(
    type: Overridable<Type>,
    options?: StreamOptions<EventOf<Type>>,
  ): AsyncIterableIterator<EventOf<Type>> {
    stateOf(this)._probe?.site?.(new Error());
    return openStream(this.#own, type, options);
  }

  /**
   * Calls `start` when the class gets its first subscription, and the function that `start`
   * returned when it loses its last.
   */
  whileObserved(type: AnyEventClass, start: () => (() => void) | void): Subscription {
    const state = stateOf(this);
    const channel = channelFor(state._store, type);

    const observer = new Observer(state, channel, start);
    return handleOrThrow(new Handle(observer), observer._run());
  }

  /** @internal Leaves it out of an entity's JSON. */
  toJSON(key: string): unknown {
    return key === 'bus' ? undefined : this;
  }

  #subscribe(
    channel: Channel,
    handler: Function,
    options: DeliveryOptions | undefined,
    once: boolean,
  ): Subscription {
    const fresh = new SubscriptionRecord(this.#state, handler, options, once);
    const record = subscribeWithRecord(this.#own, channel, fresh, options, options?.target);
    record._handle ??= new Handle(record);
    return record._handle as Subscription;
  }
}

/** The first step of every method, as it refuses a proxy of the bus. */
const stateOf = EventBus._stateOf;
