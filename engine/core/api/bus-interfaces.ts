// Programs implement these, so each method takes an `EventClass`, as it must stay possible to treat
// the argument as one. The bus's own methods also take a class whose constructor is private.
import type { EventClass, EventOf, Handler, TargetOf } from '../events/types.js';
import type { EventBus } from './event-bus.js';
import type { NextOptions, StreamOptions, SubscribeOptions, Subscription } from './types.js';

interface Counting {
  /** Counts the active subscriptions to exactly this class, or all of them. */
  listenerCount(type?: EventClass): number;
  /** Whether an event of this class, with this target, would reach a subscription. */
  hasListeners<Type extends EventClass>(type: Type, target?: TargetOf<EventOf<Type>>): boolean;
}

/** The listening half of a bus, for code that must not emit. */
export interface Subscribable extends Counting, Pick<EventBus, 'onAny' | 'bag'> {
  /** Subscribes to a class and its subclasses. */
  on<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription;
  /** Subscribes for one event. */
  once<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>>,
    options?: SubscribeOptions<EventOf<Type>>,
  ): Subscription;
  /** Ends what `on` made for this class and handler. Returns whether there was any. */
  off<Type extends EventClass>(type: Type, handler: Handler<EventOf<Type>>): boolean;
  /** Waits for one event. */
  next<Type extends EventClass>(
    type: Type,
    options?: NextOptions<EventOf<Type>>,
  ): Promise<EventOf<Type>>;
  /** Iterates over events from this call on. Leaving the loop unsubscribes. */
  stream<Type extends EventClass>(
    type: Type,
    options?: StreamOptions<EventOf<Type>>,
  ): AsyncIterableIterator<EventOf<Type>>;
}

/** The emitting half of a bus, for code that must not listen. */
export interface Publisher
  extends Counting, Pick<EventBus, 'emit' | 'enqueue' | 'flush' | 'queued' | 'retain'> {
  /** Forgets the retained events of a class and its subclasses. */
  release(type: EventClass): void;
  /** Calls `start` when the class gets its first subscription, and its result when it has none. */
  whileObserved(type: EventClass, start: () => (() => void) | void): Subscription;
}
