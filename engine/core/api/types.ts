import type { ErrorContext } from '../delivery/types.js';
import type { TargetOf } from '../events/types.js';
import type { disposeKey } from './dispose-key.js';

/** A handle on one subscription. */
export interface Subscription {
  /** `true` until it ends. */
  readonly active: boolean;
  /** Ends it. Doing so again does nothing. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [disposeKey](): void;
}

/** How a subscription hears events of type `E`. */
export interface SubscribeOptions<E, Owner = undefined> {
  /** Higher goes first. Any finite number; the default is 0. */
  readonly priority?: number | undefined;
  /** Hear only events with this `target`. Passing `undefined` is an error, never "all". */
  readonly target?: TargetOf<E>;
  /** End the subscription just before its first call. */
  readonly once?: boolean | undefined;
  /** Hear only the events that this accepts. A refused event does not use up `once`. */
  readonly filter?: ((this: Owner, event: E) => unknown) | undefined;
  /** End the subscription when this aborts. */
  readonly signal?: AbortSignal | undefined;
  /** Deliver the matching retained events at once, oldest first. */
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
  /** How many unread events it may hold before it fails. The default is 10,000. */
  readonly limit?: number | undefined;
}

/** The options of `child`. */
export interface ChildOptions {
  /** Stand for the owner's life: when disposed, emit `Destroyed` and drop the owner as a target. */
  readonly lifetime?: boolean | undefined;
}

/** The options of `bag`. */
export interface BagOptions extends ChildOptions {
  /** Do not keep the owner alive, and dispose the bag once it is collected. A safety net only. */
  readonly weak?: boolean | undefined;
}

/** Something that a bag can run or end when it is disposed. */
export type Cleanup =
  | (() => unknown)
  | { dispose(): unknown }
  | { unsubscribe(): unknown }
  | { [disposeKey](): unknown };

/** The options of `new EventBus`. */
export interface EventBusOptions {
  /** Gets each error of a handler or filter. Without it, `emit` throws after its last handler. */
  readonly onError?: ((error: unknown, context: ErrorContext) => void) | undefined;
  /** How deep emits may nest before they count as a runaway. The default is 256. */
  readonly maxDepth?: number | undefined;
  /** How many events may wait in the queue. The default is 1,000,000. */
  readonly maxQueued?: number | undefined;
}
