import type { AbortError } from '../checks/abort-error.js';
import type { Errors } from '../checks/error-list.js';
import type { BusState } from '../delivery/bus-state.js';
import type { InternalStep } from '../delivery/call-handler.js';
import { defer, runDeferred } from '../delivery/deferred.js';
import { handleError } from '../delivery/handler-errors.js';
import { isRunaway } from '../delivery/runaway.js';
import { addRecord, replay } from '../delivery/subscribe.js';
import { type DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import type { DeferredTask, ErrorContext, Probe } from '../delivery/types.js';
import { bucketFor, channelFor } from '../store/channel-lookup.js';
import { addRow } from '../store/subscriptions.js';
import type { AnyHandler } from '../store/types.js';
import { BagState, stateOfBag } from './bag-state.js';
import type { HandleTarget } from './handle.js';
import { abortErrorFor, endIfTargetDestroyed } from './wait.js';

/** What a script gives to `_waitForEvent`. */
interface EventWait {
  readonly _type: unknown;
  readonly _options: DeliveryOptions;
  /** The function that the tools and `onError` show for the subscription. */
  readonly _displayedHandler: AnyHandler;
  readonly _receive: InternalStep;
  /**
   * Called if the target is dropped before the event arrives. The store may be changing, so this
   * method must not run user code.
   */
  _abort(error: AbortError): void;
  /** Receives the errors from a replay that must still be thrown. */
  _collectErrors(errors: Errors): void;
}

/** What timers, scripts and tweens may ask of their bus. */
export class BusControl {
  readonly #state: BusState;

  constructor(state: BusState) {
    this.#state = state;
  }

  /** The `site` hook, if an attached tool records where subscriptions and resources are created. */
  get _siteHook(): Probe['site'] {
    return this.#state._probe?.site;
  }

  /** Whether emits have nested too deeply. No user code may be started until the runaway ends. */
  get _isRunaway(): boolean {
    return isRunaway(this.#state);
  }

  /** Tells the bus that the clock has begun a tick, and returns the number of that tick. */
  _beginTick(): number {
    return ++this.#state._tickNumber;
  }

  /** The combined time scale that a bag had when the clock's current tick began. */
  _timeScaleAtTickStart(bag: BagState): number {
    return bag._timeScale._atStartOf(this.#state._tickNumber);
  }

  /** Runs a task once the store is consistent again, at the end of the current operation. */
  _defer(task: DeferredTask): void {
    defer(this.#state, task);
  }

  /** Runs the deferred tasks and returns their errors. Call this after every change to the bus. */
  _runDeferred(): Errors {
    return runDeferred(this.#state);
  }

  /** Passes an error to `onError`, and returns the errors that the caller must still throw. */
  _handleError(error: unknown, { event, handler, owner }: ErrorContext): Errors {
    return handleError(this.#state, error, event, handler, owner);
  }

  /** Subscribes Knell's own code, in a new bag. The caller runs the deferred tasks. */
  _subscribe<E>(type: unknown, priority: number, receive: (event: E) => Errors): HandleTarget {
    const store = this.#state._store;
    const record = this.#internalRecord(receive, undefined, undefined);
    const bucket = bucketFor(store, channelFor(store, type), priority, false);
    addRow(store, new BagState(this.#state, undefined), bucket, record, undefined);
    return record;
  }

  /**
   * Subscribes a script for one event, and returns a function that cancels the wait. The caller
   * must run the deferred tasks after this method, and also after canceling.
   */
  _waitForEvent(bag: BagState, wait: EventWait): () => void {
    const options = wait._options;
    const channel = channelFor(this.#state._store, wait._type);
    const record = this.#internalRecord(wait._receive, wait._displayedHandler, options);
    record._once = true;
    record._onEnd = (cause) => {
      if (cause === 'target dropped') wait._abort(abortErrorFor(channel, cause));
    };
    addRecord(bag, channel, record, options, options.target);
    if (options.replay) wait._collectErrors(replay(record, channel, options.target));
    endIfTargetDestroyed(record, options.target);
    return () => record._end('disposed');
  }

  #internalRecord(
    receive: Function,
    displayedHandler: AnyHandler | undefined,
    options: DeliveryOptions | undefined,
  ): SubscriptionRecord {
    const record = new SubscriptionRecord(this.#state, receive, options);
    record._isInternal = true;
    record._displayedHandler = displayedHandler;
    return record;
  }
}

/** Returns the one `BusControl` of a bag's bus. Throws a `TypeError` for a proxy of a bag. */
export function controlOf(bag: BagState): BusControl {
  const state = stateOfBag(bag);
  state._control ??= new BusControl(state);
  return state._control as BusControl;
}
