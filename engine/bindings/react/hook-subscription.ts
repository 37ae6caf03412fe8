import { stateOfParent } from '../../core/internal/bindings.js';
import type { AnyEventClass } from '../../core/internal/checks.js';
import { type BusState, channelFor } from '../../core/internal/resources.js';
import type { Subscribable, SubscribeOptions, SubscriptionBag } from '../../index.js';

/** The handler and the filter that a component gave `useEvent` in its latest committed render. */
export interface LatestProps {
  readonly _handler: (event: object) => unknown;
  readonly _filter: ((event: object) => unknown) | undefined;
}

/**
 * The subscription of one `useEvent`. React may open and close the subscription many times, as
 * StrictMode does. Reopening never makes the handler receive an event twice.
 */
export class HookSubscription {
  readonly #bus: Subscribable;
  /** The real bus, in case `#bus` is a wrapper that a user wrote. */
  readonly #state: BusState;
  readonly #type: AnyEventClass;
  readonly #options: Pick<SubscribeOptions<object>, 'once' | 'replay'>;
  /** The events that the handler has received, so that reopening does not replay them. */
  readonly #received = new WeakSet<object>();
  /**
   * This is a bag and not a handle, because `on` returns no handle if a replayed handler throws.
   */
  #bag: SubscriptionBag<undefined> | undefined;
  #replaying = false;
  /** Whether a `once` subscription has already received its event. */
  #spent = false;
  /** Whether the subscription will close in a microtask, unless `_open` is called first. */
  #closing = false;
  /**
   * This field is `undefined` once the component has unmounted or has replaced this subscription.
   */
  _latest: LatestProps | undefined;

  constructor(bus: Subscribable, type: AnyEventClass, options: object | undefined) {
    this.#bus = bus;
    this.#state = stateOfParent(bus.bag());
    this.#type = type;
    this.#options = { ...options };
  }

  /**
   * Opens the subscription from an insertion effect. React forbids setting state in such an effect,
   * so this method does nothing if subscribing could run user code.
   */
  _openEarly(): void {
    if (this.#options.replay || channelFor(this.#state._store, this.#type)._observed) return;
    this._open();
    // In a hidden <Activity>, no later effect calls `_open`, so the subscription must close itself.
    this.#closeSoon();
  }

  _open(): void {
    this.#closing = false;
    // After `_openEarly` subscribed, the component that this one replaces may have called
    // `bus.clear()` in its cleanup. The bag is then empty, and we must subscribe again.
    if (this.#spent || this.#bag?.size) return;
    const handler = (event: object): unknown => this.#receive(event);
    // The profiler names a handler by its function.
    Object.defineProperty(handler, 'name', { value: this._latest?._handler.name || 'useEvent' });
    const filter = (event: object): unknown => this.#accepts(event);
    this.#bag ??= this.#bus.bag();
    this.#replaying = true;
    try {
      this.#bag.on(this.#type, handler, { ...this.#options, filter });
    } finally {
      this.#replaying = false;
    }
  }

  /**
   * If the component is still mounted, this call may come from StrictMode, which is about to open
   * the subscription again. Closing is then delayed, so that the handler receives the events that
   * the children's effects emit in between.
   */
  _close(): void {
    if (this._latest) this.#closeSoon();
    else this.#closeNow();
  }

  #closeSoon(): void {
    this.#closing = true;
    queueMicrotask(() => this.#closing && this.#closeNow());
  }

  #closeNow(): void {
    const bag = this.#bag;
    this.#bag = undefined;
    bag?.dispose();
  }

  #accepts(event: object): unknown {
    if (!this._latest || (this.#replaying && this.#received.has(event))) return false;
    const { _filter: filter } = this._latest;
    return !filter || filter(event);
  }

  #receive(event: object): unknown {
    this.#spent = this.#options.once === true;
    if (this.#options.replay) this.#received.add(event);
    const { _handler: handler } = this._latest!;
    return handler(event);
  }
}
