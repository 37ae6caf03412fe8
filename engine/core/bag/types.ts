import type { ErrorContext } from '../delivery/error-context.js';
import type { TargetOf } from '../events/types.js';
import type { disposeKey } from './handle.js';

/** The options of a subscription to events of type `E`. */
export interface SubscribeOptions<E, Owner = undefined> {
  /**
   * A handler with a higher priority is called first. The priority can be any finite number, and
   * the default is 0.
   */
  readonly priority?: number | undefined;
  /**
   * The handler receives only the events with this `target`. Passing `undefined` is an error, and
   * never means "all targets".
   */
  readonly target?: TargetOf<E>;
  /** Ends the subscription just before its first call. */
  readonly once?: boolean | undefined;
  /**
   * The handler receives only the events for which this function returns a truthy value. An event
   * that is filtered out does not end a `once` subscription.
   */
  readonly filter?: ((this: Owner, event: E) => unknown) | undefined;
  /**
   * Ends the subscription when this signal aborts. If Knell has not received the abort event, the
   * subscription ends at the next emit that would reach it.
   */
  readonly signal?: AbortSignal | undefined;
  /** Delivers the matching retained events at once, oldest first. A paused bag gets none. */
  readonly replay?: boolean | undefined;
}

/** The options of `onSelf`, whose target is the owner. */
export type SelfOptions<E, Owner> = Omit<SubscribeOptions<E, Owner>, 'target'>;

/** The options of `onAny`. */
export type AnyOptions = Pick<SubscribeOptions<object>, 'priority' | 'signal'>;

/** The options of `next`. */
export type NextOptions<E, Owner = undefined> = Omit<
  SubscribeOptions<E, Owner>,
  'priority' | 'once'
>;

/** The options of `stream`. */
export interface StreamOptions<E, Owner = undefined> extends Omit<NextOptions<E, Owner>, 'replay'> {
  /** How many unread events the stream may hold before it fails. The default is 10,000. */
  readonly limit?: number | undefined;
}

/** The option that `bus.bag` and `bag.child` share. */
interface LifetimeOption {
  /**
   * Makes the bag the lifetime of its owner. Disposing the bag then emits `Destroyed` for the
   * owner, and ends every subscription that targets the owner.
   */
  readonly lifetime?: boolean | undefined;
}

/** The options of `bag.child`. */
export interface ChildOptions extends LifetimeOption {
  /**
   * Makes the child ignore its ancestors' pauses and time scales. It still ends with its parent.
   */
  readonly independent?: boolean | undefined;
}

/** The options of `bus.bag`. */
export interface BagOptions extends LifetimeOption {
  /**
   * Makes the bag hold its owner weakly. The bag is disposed some time after the owner has been
   * garbage collected. This is only a safety net.
   */
  readonly weak?: boolean | undefined;
}

/** Something that a bag can run or end when it is disposed. */
export type Cleanup =
  | (() => unknown)
  | { dispose(): unknown }
  | { unsubscribe(): unknown }
  | { disconnect(): unknown }
  | { [disposeKey](): unknown };

/** The options of `new EventBus`. */
export interface EventBusOptions {
  /**
   * Receives each error of a handler, filter, timer, script or listener. Without `onError`, `emit`
   * throws the errors after its last handler has run.
   */
  readonly onError?: ((error: unknown, context: ErrorContext) => void) | undefined;
  /**
   * How deeply emits may nest before the bus stops them with a `DispatchDepthError`. The default is
   * 256.
   */
  readonly maxDepth?: number | undefined;
  /** How many events may wait in the queue. The default is 1,000,000. */
  readonly maxQueued?: number | undefined;
}

/** The options of `bag.listen`. */
export interface ListenOptions {
  /** Removes the listener just before its first call. An event during a pause does not count. */
  readonly once?: boolean | undefined;
  /** For the DOM and Pixi: listens in the capture phase. */
  readonly capture?: boolean | undefined;
  /** For the DOM: declares that the handler does not call `preventDefault`. */
  readonly passive?: boolean | undefined;
}
