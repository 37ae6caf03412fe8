import { openStream, waitForNext } from '../bag/event-waits.js';
import { Handle, type Subscription } from '../bag/handle.js';
import { makeBag } from '../bag/new-bag.js';
import { SubscriptionBag } from '../bag/subscription-bag.js';
import type {
  AnyOptions,
  BagOptions,
  EventBusOptions,
  NextOptions,
  StreamOptions,
  SubscribeOptions,
} from '../bag/types.js';
import {
  assertArgument,
  assertNoClass,
  assertNoSurplus,
  assertOneArgument,
} from '../checks/arguments.js';
import { brandAsNonReactive, throwProxyError } from '../checks/identity.js';
import { ANY_RULES, checkOptions, checkSubscription, OPTION } from '../checks/options.js';
import { BusState } from '../delivery/bus-state.js';
import { dispatch } from '../delivery/dispatch.js';
import { dropTarget } from '../delivery/drop-target.js';
import { discard, enqueue, flush } from '../delivery/flush.js';
import { Observer } from '../delivery/observers.js';
import { beginOperation, endOperation, throwCollected } from '../delivery/operation.js';
import { addRecord } from '../delivery/subscribe.js';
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
import { emitAsync } from './emit-async.js';

/**
 * An event class. The compiler infers only `Type`. The union lets a subclass of `EventBus` override
 * a method with one that takes an `EventClass`, although `Type` may have a private constructor.
 */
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
  /** The bag, with no owner, that holds the subscriptions made on the bus itself. */
  readonly #ownBag: SubscriptionBag;
  readonly #maxQueued: number;

  static {
    brandAsNonReactive(this, 'EventBus');
  }

  /**
   * Creates a bus.
   *
   * @param options - An error handler, and the limits on nested emits and on the queue.
   * @throws `TypeError` if an option is unknown or wrong.
   */
  constructor(options: EventBusOptions = {}) {
    checkOptions(options, {
      onError: OPTION._function,
      maxDepth: OPTION._count,
      maxQueued: OPTION._limit,
    });
    this.#state = new BusState(this, options.onError, options.maxDepth ?? 256);
    this.#ownBag = SubscriptionBag._create(this.#state, undefined);
    this.#maxQueued = options.maxQueued ?? 1_000_000;
  }

  /** @internal */
  static _stateOf(this: void, bus: EventBus): BusState {
    return #state in bus ? bus.#state : throwProxyError('EventBus');
  }

  /**
   * Subscribes to a class and its subclasses. Subscribing the same class, handler and target again
   * changes nothing, and returns the same handle.
   *
   * @param type - The event class.
   * @param handler - The function that receives the events. It may be async.
   * @param options - Which events the handler receives, and in what order.
   * @returns A handle that ends the subscription.
   * @throws `TypeError` if an argument or an option is wrong, or the handler is a generator
   * function.
   * @example
   * const handle = bus.on(Damaged, ({ amount }) => console.log(amount), { target: hero });
   * handle.dispose();
   */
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

  /**
   * Subscribes for one event. The subscription ends just before the handler is called.
   *
   * @param type - The event class.
   * @param handler - The function that receives the event.
   * @param options - Which event the handler receives, and in what order.
   * @returns A handle that ends the subscription early.
   * @throws `TypeError` if an argument or an option is wrong.
   */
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

  /**
   * Subscribes to every event. The handler is called after the other handlers of equal priority.
   *
   * @param handler - The function that receives the events.
   * @param options - `priority` and `signal`.
   * @returns A handle that ends the subscription.
   * @throws `TypeError` if an argument or an option is wrong.
   */
  onAny(handler: Handler<object>, options?: AnyOptions): Subscription {
    const state = stateOf(this);
    state._probe?.site?.(new Error());
    checkSubscription(handler, options, ANY_RULES);
    return this.#subscribe(state._store._root, handler, options, false);
  }

  /**
   * Ends the subscriptions that `on` and `once` made with this class and handler, whatever their
   * targets. Subscriptions that were made through a bag are not affected.
   *
   * @param type - The event class.
   * @param handler - The function that was subscribed.
   * @returns `true` if at least one subscription was ended.
   * @throws `TypeError` if an argument is of the wrong kind.
   */
  off<Type extends AnyEventClass>(
    type: Overridable<Type>,
    handler: Handler<EventOf<Type>>,
  ): boolean {
    if (arguments.length > 2) assertNoSurplus(arguments[2]);
    stateOf(this);
    return this.#ownBag.off(type, handler as never);
  }

  /**
   * Delivers an event to its handlers at once. A handler that throws does not stop the others.
   *
   * @param event - An instance of an event class.
   * @returns `false` if the event was canceled, and otherwise `true`.
   * @throws `TypeError` if `event` is not an instance of a class. Without `onError`, this method
   * also throws the handlers' errors, after the last handler has run.
   * @example
   * bus.emit(new Damaged({ target: hero, amount: 5 }));
   */
  emit(event: EventInstance): boolean {
    const state = stateOf(this);
    const channel = channelOf(state._store, event);
    const operation = beginOperation();
    dispatch(state, channel, event, 'emit');
    throwCollected(operation);
    return !isCanceled(channel, event);
  }

  /**
   * Delivers an event exactly as `emit` does, and then waits for the promises that the handlers
   * return. The handlers run concurrently. If a handler's bag is disposed, this method stops
   * waiting for that handler.
   *
   * @param event - An instance of an event class.
   * @returns A promise that resolves to `false` if the event is canceled before the waiting ends,
   * and otherwise to `true`. Without `onError`, the promise rejects with the handlers' errors once
   * all of their promises have settled.
   * @throws `TypeError` if `event` is not an instance of a class.
   * @example
   * bus.on(TurnEnded, async () => await showDamageNumbers());
   * await bus.emitAsync(new TurnEnded());
   */
  emitAsync(event: EventInstance): Promise<boolean> {
    return emitAsync(stateOf(this), event, () => this.emit(event));
  }

  /**
   * Creates a bag with no owner: a group of subscriptions that pause and end together.
   *
   * @returns The new bag.
   */
  bag(): SubscriptionBag<undefined>;
  /**
   * Creates a bag whose handlers are called with `this` set to an owner.
   *
   * @param owner - Any object or id.
   * @param options - `lifetime` and `weak`.
   * @returns The new bag.
   * @throws `TypeError` if an option is wrong, or does not suit the owner.
   * @example
   * const bag = bus.bag(hud).on(Scored, hud.onScored);
   * bag.dispose();
   */
  bag<Owner>(owner: Owner, options?: BagOptions): SubscriptionBag<Owner>;
  bag(owner?: unknown, options?: BagOptions): SubscriptionBag {
    return makeBag(SubscriptionBag._create, stateOf(this), owner, options);
  }

  /**
   * Ends every subscription that targets an object or an id, including paused ones, and every
   * listener that a bag has added to that object. Also forgets the target's retained events. The
   * target's queued events then reach only untargeted subscriptions. Disposing a lifetime bag does
   * all this for the bag's owner.
   *
   * @param target - The object or id.
   * @throws `TypeError` if `target` is `null` or `undefined`.
   */
  dropTarget(target: Target): void {
    if (arguments.length > 1) assertOneArgument(arguments);
    assertArgument(target != null, 'a target', target);
    const state = stateOf(this);
    const operation = beginOperation();
    dropTarget(state, target);
    endOperation(state, operation);
  }

  /**
   * Counts the active subscriptions. Paused ones and the listeners of `listen` do not count. All
   * timers together count as two subscriptions to `Tick`, and all tweens as one. To find a leak,
   * use `assertNoLeaks` from `knell/testing`.
   *
   * @param type - Counts only the subscriptions to exactly this class.
   * @returns The count.
   * @throws `TypeError` if `type` is not a class.
   */
  listenerCount(type?: AnyEventClass): number {
    if (arguments.length > 1) assertOneArgument(arguments);
    const store = stateOf(this)._store;
    return type === undefined ? store._count : channelFor(store, type)._count;
  }

  /**
   * Tells whether an event would reach a subscription. Subscriptions to the event's base classes
   * count, and so does `onAny`.
   *
   * @param type - The event's class.
   * @param target - The event's target, if it has one.
   * @returns `true` if at least one subscription would receive the event.
   * @throws `TypeError` if `type` is not a class.
   */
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

  /**
   * Ends every subscription, listener, timer, script, tween, `whileObserved` and `whileListening`,
   * and forgets the queued and retained events. The bags stay usable.
   */
  clear(): void {
    assertNoClass(arguments[0]);
    const state = stateOf(this);
    const store = state._store;
    const operation = beginOperation();
    state._engines?._restoreParked(undefined);
    for (const row of store._rows._all()) endRow(store, row, 'bus cleared');
    state._retained._release(store._root);
    discard(state);
    for (const observer of [...state._observers]) observer._end();
    endOperation(state, operation);
  }

  /**
   * Queues an event until the next `flush`.
   *
   * @param event - An instance of an event class.
   * @throws `RangeError` if the queue already holds `maxQueued` events, and `TypeError` if `event`
   * is not an instance of a class.
   */
  enqueue(event: EventInstance): void {
    enqueue(stateOf(this), event, this.#maxQueued);
  }

  /**
   * Delivers, in order, the events that were queued before this call. A flush inside a flush does
   * nothing.
   *
   * @returns How many events it delivered.
   * @throws The handlers' errors, after the last event, if the bus has no `onError`.
   */
  flush(): number {
    const operation = beginOperation();
    const delivered = flush(stateOf(this));
    throwCollected(operation);
    return delivered;
  }

  /**
   * Forgets the queued events. It is safe to call during a flush.
   *
   * @returns How many events it forgot.
   */
  discard(): number {
    assertNoClass(arguments[0]);
    return discard(stateOf(this));
  }

  /** How many events are waiting for `flush`. */
  get queued(): number {
    return stateOf(this)._queue._size;
  }

  /**
   * Emits an event, and keeps it as the latest of its class and target, for `retained` and for
   * subscriptions with `replay`. If a handler cancels the event, the previous one stays retained.
   *
   * @param event - An instance of an event class.
   * @returns `false` if the event was canceled, and otherwise `true`.
   * @throws What `emit` throws.
   * @example
   * bus.retain(new Score({ points: 10 }));
   * bus.on(Score, showScore, { replay: true }); // called at once
   */
  retain(event: EventInstance): boolean {
    const state = stateOf(this);
    state._probe?.site?.(new Error());
    const channel = channelOf(state._store, event);
    const target = (event as { target?: unknown }).target ?? undefined;
    // This throws for a proxy of a cancelable event, before anything has changed.
    isCanceled(channel, event);
    const entry = state._retained._add(channel, event, target);
    state._probe?.retain?.(channel, event);
    try {
      return this.emit(event);
    } finally {
      state._retained._confirm(entry, isCanceled(channel, event));
    }
  }

  /**
   * Returns the latest retained event that a subscription with `replay` would receive.
   *
   * @param type - The event class. Its subclasses match too.
   * @param target - Matches only the events with this target.
   * @returns The event, or `undefined` if there is none.
   * @throws `TypeError` if `type` is not a class.
   */
  retained<Type extends AnyEventClass>(
    type: Overridable<Type>,
    target?: TargetOf<EventOf<Type>>,
  ): EventOf<Type> | undefined {
    const state = stateOf(this);
    return state._retained._latest(channelFor(state._store, type), target) as
      EventOf<Type> | undefined;
  }

  /**
   * Forgets the retained events of a class and its subclasses.
   *
   * @param type - The event class.
   * @throws `TypeError` if `type` is not a class.
   */
  release(type: AnyEventClass): void {
    if (arguments.length > 1) assertOneArgument(arguments);
    const state = stateOf(this);
    state._retained._release(channelFor(state._store, type));
  }

  /**
   * Waits for one event.
   *
   * @param type - The event class.
   * @param options - `target`, `filter`, `signal` and `replay`.
   * @returns A promise of the event. The promise rejects with the signal's reason if the signal
   * aborts. It rejects with an `AbortError` if the subscription ends before an event arrives, or if
   * the target is a destroyed entity.
   * @throws `TypeError` if an argument or an option is wrong.
   * @example
   * await bus.next(Died, { target: boss });
   */
  next<Type extends AnyEventClass>(
    type: Overridable<Type>,
    options?: NextOptions<EventOf<Type>>,
  ): Promise<EventOf<Type>> {
    stateOf(this)._probe?.site?.(new Error());
    return waitForNext(this.#ownBag, type, options);
  }

  /**
   * Iterates over the events that are emitted after this call. Leaving the loop unsubscribes. When
   * the subscription ends, the stream yields its unread events, and then finishes.
   *
   * @param type - The event class.
   * @param options - `target`, `filter`, `signal` and `limit`.
   * @returns An async iterator. Its next read rejects with a `RangeError` if more than `limit`
   * events were unread.
   * @throws `TypeError` if an argument or an option is wrong.
   * @example
   * for await (const { amount } of bus.stream(Damaged)) console.log(amount);
   */
  stream<Type extends AnyEventClass>(
    type: Overridable<Type>,
    options?: StreamOptions<EventOf<Type>>,
  ): AsyncIterableIterator<EventOf<Type>> {
    stateOf(this)._probe?.site?.(new Error());
    return openStream(this.#ownBag, type, options);
  }

  /**
   * Runs something only while a class has active subscriptions, as counted by
   * `listenerCount(type)`.
   *
   * @param type - The event class.
   * @param start - Called when the class gets its first subscription, or at once if the class
   * already has one. The function that `start` returns is called when the class loses its last
   * subscription.
   * @returns A handle. After it is disposed, `start` is not called again.
   * @throws `TypeError` if an argument is wrong. If `start` is called at once, its error is thrown
   * too.
   */
  whileObserved(type: AnyEventClass, start: () => (() => void) | void): Subscription {
    assertNoSurplus(arguments[2]);
    const state = stateOf(this);
    const observer = new Observer(state, channelFor(state._store, type), start);
    const operation = beginOperation();
    observer._update();
    endOperation(state, operation, () => observer._end());
    return new Handle(observer);
  }

  /** @internal Leaves the bus out of an entity's JSON. */
  toJSON(key: string): unknown {
    return key === 'bus' ? undefined : this;
  }

  #subscribe(
    channel: Channel,
    handler: Function,
    options: DeliveryOptions | undefined,
    once: boolean,
  ): Subscription {
    const newRecord = new SubscriptionRecord(this.#state, handler, options, once);
    const operation = beginOperation();
    const record = addRecord(this.#ownBag, channel, newRecord, options, options?.target);
    endOperation(this.#state, operation);
    record._handle ??= new Handle(record);
    return record._handle as Subscription;
  }
}

/**
 * Returns the state of a bus. Every method calls this first, because it throws for a proxy of a
 * bus.
 */
const stateOf = EventBus._stateOf;
