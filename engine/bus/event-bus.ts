import { SubscriptionBag } from '../bags/subscription-bag.js';
import { weakBag } from '../bags/weak-bag.js';
import { isCanceled } from '../delivery/deliver.js';
import { dispatch } from '../delivery/dispatch.js';
import { Queue } from '../delivery/queue.js';
import { keep } from '../delivery/retained.js';
import { demand, isFunction } from '../errors/arguments.js';
import { attempt, type Errors, raise } from '../errors/collected.js';
import { checkOptions, COUNT, FLAG, FUNCTION, LIMIT } from '../errors/options.js';
import type { EventClass, EventInstance, EventOf, Handler, TargetOf } from '../events/types.js';
import { channelFor, channelOf } from '../store/channel.js';
import { endAimedAt } from '../store/drop-target.js';
import { isLane } from '../store/lane.js';
import { end } from '../store/record.js';
import { heldFor } from '../store/routes.js';
import { allRecords, keyOf, Store } from '../store/store.js';
import { subscribe, subscribeToAll } from '../store/subscribe.js';
import { waitForNext } from '../waiting/next.js';
import { openStream } from '../waiting/stream.js';
import { Observer, settle } from './observers.js';
import type {
  AnyOptions,
  BagOptions,
  EventBusOptions,
  NextOptions,
  StreamOptions,
  SubscribeOptions,
  Subscription,
} from './types.js';

/**
 * Delivers events to the handlers subscribed to their class.
 *
 * @example
 * const bus = new EventBus();
 * bus.on(Tick, ({ deltaMs }) => console.log(deltaMs));
 * bus.emit(new Tick(16));
 */
export class EventBus {
  /** Made here and configured below: V8 treats a field that is written once as a constant. */
  readonly #store = new Store();
  /** What is subscribed on the bus itself lives in a bag without an owner. */
  readonly #own: SubscriptionBag<undefined>;
  readonly #queue: Queue;

  constructor(options: EventBusOptions = {}) {
    checkOptions(options, { onError: FUNCTION, maxDepth: COUNT, maxQueued: LIMIT });
    this.#store._onError = options.onError;
    this.#store._maxDepth = options.maxDepth ?? 256;
    this.#queue = new Queue(this.#store, options.maxQueued ?? 1_000_000);
    this.#own = this.bag();
  }

  /** Subscribes to a class and its subclasses. The same class, handler and target count once. */
  on<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription {
    return subscribe(this.#own, type, handler, options, options?.target);
  }

  /** Subscribes for one event. */
  once<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription {
    return subscribe(this.#own, type, handler, options, options?.target, true);
  }

  /** Subscribes to every event. At equal priority it hears after the others. */
  onAny(handler: Handler<object>, options?: AnyOptions): Subscription {
    return subscribeToAll(this.#own, handler, options);
  }

  /** Ends what `on` made for this class and handler, never a bag's. Returns whether there was any. */
  off<Type extends EventClass>(type: Type, handler: Handler<EventOf<Type>>): boolean {
    return this.#own.off(type, handler);
  }

  /** Delivers an event now. Returns `false` if it was canceled. */
  emit(event: EventInstance): boolean {
    const store = this.#store;
    const channel = channelOf(store, event);
    raise(dispatch(store, channel, event, undefined));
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
    checkOptions(options, { weak: FLAG });
    return options?.weak
      ? weakBag(this.#store, owner)
      : SubscriptionBag._create(this.#store, owner);
  }

  /** Ends every subscription aimed at a target, disabled or not, and forgets its retained events. */
  dropTarget(target: object | string | number | bigint | symbol): void {
    demand(target != null, 'a target', target);
    const store = this.#store;
    endAimedAt(store, keyOf(store, target));
    for (const byTarget of store._retained.values()) byTarget.delete(target);
    settle(store);
  }

  /** Counts the active subscriptions to exactly this class, or all of them. */
  listenerCount(type?: EventClass): number {
    return type === undefined ? this.#store._count : channelFor(this.#store, type)._count;
  }

  /** Whether an event of this class, with this target, would reach a subscription. */
  hasListeners<Type extends EventClass>(type: Type, target?: TargetOf<EventOf<Type>>): boolean {
    return channelFor(this.#store, type)._lanes.some((lane) => {
      const held = lane._targets ? heldFor(lane, keyOf(this.#store, target)) : lane;
      return held && (isLane(held) ? held._end > held._holes : held._stamp);
    });
  }

  /** Ends every subscription, and forgets queued and retained events. Bags stay usable. */
  clear(): void {
    const store = this.#store;
    allRecords(store).forEach(end);
    store._retained.clear();
    this.#queue._clear();
    let errors: Errors;
    for (const observer of [...store._observers])
      errors = attempt(errors, observer.dispose, observer);
    raise(errors);
  }

  /** Defers an event until the next `flush`. */
  enqueue(event: EventInstance): void {
    this.#queue._add(event);
  }

  /** Delivers, in order, what was queued before this call. Returns how many events that was. */
  flush(): number {
    return this.#queue._flush();
  }

  /** How many events wait for `flush`. */
  get queued(): number {
    return this.#queue._size;
  }

  /** Emits an event, and keeps it as the latest of its class and target, for `replay`. */
  retain(event: EventInstance): boolean {
    keep(this.#store, channelOf(this.#store, event), event);
    return this.emit(event);
  }

  /** Forgets the retained events of a class and its subclasses. */
  release(type: EventClass): void {
    for (const heir of channelFor(this.#store, type)._heirs) this.#store._retained.delete(heir);
  }

  /**
   * Waits for one event. Rejects with the signal's reason, or with an `AbortError` if the
   * subscription ends first.
   *
   * @example
   * await bus.next(Died, { target: boss });
   */
  next<Type extends EventClass>(
    type: Type,
    options?: NextOptions<EventOf<Type>>,
  ): Promise<EventOf<Type>> {
    return waitForNext(this.#own, type, options);
  }

  /** Iterates over events from this call on. Leaving the loop unsubscribes. */
  stream<Type extends EventClass>(
    type: Type,
    options?: StreamOptions<EventOf<Type>>,
  ): AsyncIterableIterator<EventOf<Type>> {
    return openStream(this.#own, type, options);
  }

  /**
   * Calls `start` when the class gets its first subscription, and the function that `start`
   * returned when it loses its last.
   */
  whileObserved(type: EventClass, start: () => (() => void) | void): Subscription {
    const channel = channelFor(this.#store, type);
    demand(isFunction(start), 'a start function', start);
    const observer = new Observer(this.#store, channel, start);
    const errors = observer._sync(undefined);
    // The caller gets the error and never the handle.
    if (errors) observer.dispose();
    raise(errors);
    return observer;
  }
}
