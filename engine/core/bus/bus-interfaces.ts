// The methods below are declared again, and not picked from `EventBus`, because their `type`
// parameter differs. `EventBus` also accepts a class whose constructor is private. Here `type` is
// an `EventClass`, so that a user who implements these interfaces can treat it as one.
import type { Subscription } from '../bag/handle.js';
import type { NextOptions, StreamOptions, SubscribeOptions } from '../bag/types.js';
import type { EventClass, EventOf, Handler, TargetOf } from '../events/types.js';
import type { EventBus } from './event-bus.js';

/** The methods that `Publisher` and `Subscribable` share. */
interface Counting {
  /**
   * Counts active subscriptions.
   *
   * @param type - If it is given, only the subscriptions to exactly this class are counted.
   * @returns The count.
   */
  listenerCount(type?: EventClass): number;
  /**
   * Tells whether an event would reach a subscription.
   *
   * @param type - The event's class.
   * @param target - The event's target, if it has one.
   * @returns `true` if at least one subscription would receive the event.
   */
  hasListeners<Type extends EventClass>(type: Type, target?: TargetOf<EventOf<Type>>): boolean;
}

/** The methods of a bus that subscribe. Use this type for code that must not emit. */
export interface Subscribable extends Counting, Pick<EventBus, 'onAny' | 'bag'> {
  /**
   * Subscribes to a class and its subclasses, as `EventBus.on` does.
   *
   * @param type - The event class.
   * @param handler - The function that receives the events.
   * @param options - Which events the handler receives, and in what order.
   * @returns A handle that ends the subscription.
   */
  on<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription;
  /**
   * Subscribes for one event, as `EventBus.once` does.
   *
   * @param type - The event class.
   * @param handler - The function that receives the event.
   * @param options - Which event the handler receives, and in what order.
   * @returns A handle that ends the subscription.
   */
  once<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription;
  /**
   * Ends the subscriptions that `on` and `once` made with this class and handler.
   *
   * @param type - The event class.
   * @param handler - The function that was subscribed.
   * @returns `true` if at least one subscription was ended.
   */
  off<Type extends EventClass>(type: Type, handler: Handler<EventOf<Type>>): boolean;
  /**
   * Waits for one event, as `EventBus.next` does.
   *
   * @param type - The event class.
   * @param options - Which event to wait for.
   * @returns A promise of the event.
   */
  next<Type extends EventClass>(
    type: Type,
    options?: NextOptions<EventOf<Type>>,
  ): Promise<EventOf<Type>>;
  /**
   * Iterates over events, as `EventBus.stream` does.
   *
   * @param type - The event class.
   * @param options - Which events the iterator yields, and how many may wait to be read.
   * @returns An async iterator.
   */
  stream<Type extends EventClass>(
    type: Type,
    options?: StreamOptions<EventOf<Type>>,
  ): AsyncIterableIterator<EventOf<Type>>;
}

/** The methods of a bus that emit. Use this type for code that must not subscribe. */
export interface Publisher
  extends Counting, Pick<EventBus, 'emit' | 'enqueue' | 'flush' | 'queued' | 'retain'> {
  /**
   * Forgets the events that `retain` has stored for a class and its subclasses.
   *
   * @param type - The event class.
   */
  release(type: EventClass): void;
  /**
   * Runs something only while a class has subscriptions, as `EventBus.whileObserved` does.
   *
   * @param type - The event class.
   * @param start - Called when the class gets its first subscription, or at once if the class
   * already has one. The function that `start` returns is called when the class's last subscription
   * ends.
   * @returns A handle. After it is disposed, `start` is not called again.
   */
  whileObserved(type: EventClass, start: () => (() => void) | void): Subscription;
}
