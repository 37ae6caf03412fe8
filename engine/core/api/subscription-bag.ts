import { assertHandler } from '../checks/arguments.js';
import { brandAsNonReactive } from '../checks/identity.js';
import { checkSubscription, SELF_RULES } from '../checks/options.js';
import type { BusState } from '../delivery/bus-state.js';
import { runDeferredAndThrow } from '../delivery/deferred.js';
import { subscribe, subscribeWithRecord, unsubscribe } from '../delivery/subscribe.js';
import { type DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import type { AnyEventClass, EventOf, Handler, SelfOf } from '../events/types.js';
import { channelFor } from '../store/channel-lookup.js';
import { endRowsOfBag } from '../store/subscriptions.js';
import { attachTable, detachTable, requireOwner } from './attach.js';
import { BagState, ownerOf, stateOfBag } from './bag-state.js';
import { disposeBag, moveBag, setEnabled } from './bag-tree.js';
import { stateOfParent } from './bus-registry.js';
import { addCleanup, signalOf } from './cleanups.js';
import { disposeKey } from './dispose-key.js';
import { makeChild } from './new-bag.js';
import { waitForNext } from './next.js';
import { openStream } from './stream.js';
import type { SubscriptionTable } from './subscription-table.js';
import type {
  ChildOptions,
  Cleanup,
  NextOptions,
  SelfOptions,
  StreamOptions,
  SubscribeOptions,
  Subscription,
} from './types.js';
import { whileListening } from './while-listening.js';

/** An `EventBus`, or its listening half. */
type Bus = { bag(): SubscriptionBag<undefined> };

/**
 * Subscriptions that pause and end together. Handlers run with `this` set to the owner. Get one
 * from `bus.bag(owner)`, `bag.child()` or an entity's `subscriptions`.
 *
 * @example
 * const bag = bus.bag(turret).on(Tick, turret.aim).onSelf(Damaged, turret.onDamaged);
 * bag.disable(); // hears nothing for now
 * bag.dispose(); // nor ever again
 */
export class SubscriptionBag<out Owner = unknown> extends BagState {
  static {
    brandAsNonReactive(this, 'SubscriptionBag');
  }

  private constructor(state: BusState, owner: unknown) {
    super(state, owner);
  }

  /** @internal */
  static _create(this: void, state: BusState, owner: unknown): SubscriptionBag {
    return new SubscriptionBag(state, owner);
  }

  /** What `this` is in its handlers. In a weak bag, `undefined` once the owner is collected. */
  get owner(): Owner {
    return ownerOf(this) as Owner;
  }

  /** How many subscriptions to events it has, enabled or not. Its children's do not count. */
  get size(): number {
    return this._size - (this._extras?._resourceCount ?? 0);
  }

  /** Its own switch. It listens only while its ancestors are enabled too. */
  get enabled(): boolean {
    return this._enabled;
  }

  /** Whether it hears now: it is not disposed, and is enabled with all its ancestors. */
  get listening(): boolean {
    return this._listening;
  }

  /** Whether it has been disposed. From then on, subscribing does nothing. */
  get disposed(): boolean {
    return this._disposed;
  }

  /** Aborts when the bag is disposed: for DOM listeners and `fetch`. */
  get signal(): AbortSignal {
    return signalOf(this);
  }

  /** Subscribes to a class and its subclasses. The same class, handler and target count once. */
  on<Type extends AnyEventClass>(
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SubscribeOptions<EventOf<Type>, Owner>,
  ): this {
    const state = stateOfBag(this);
    state._probe?.site?.(new Error());
    const channel = channelFor(state._store, type);
    checkSubscription(handler, options);
    subscribe(state, this, channel, handler, options, options?.target);
    return this;
  }

  /** Subscribes for one event. */
  once<Type extends AnyEventClass>(
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SubscribeOptions<EventOf<Type>, Owner>,
  ): this {
    const state = stateOfBag(this);
    state._probe?.site?.(new Error());
    const channel = channelFor(state._store, type);
    checkSubscription(handler, options);
    const record = new SubscriptionRecord(state, handler, options, true);
    subscribeWithRecord(this, channel, record, options, options?.target);
    return this;
  }

  // The owner is checked through `this`, because a conditional type would stay unresolved inside a
  // subclass of `Entity`, where `Owner` is the polymorphic `this`.
  /** Subscribes to the events whose target is the owner. */
  onSelf<Type extends AnyEventClass>(
    this: { readonly owner: SelfOf<EventOf<Type>> },
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SelfOptions<EventOf<Type>, Owner>,
  ): this;
  onSelf(type: unknown, handler: Function, options?: DeliveryOptions): this {
    const state = stateOfBag(this);
    state._probe?.site?.(new Error());
    const channel = channelFor(state._store, type);
    checkSubscription(handler, options, SELF_RULES);
    subscribe(state, this, channel, handler, options, requireOwner(this));
    return this;
  }

  /** Ends its subscriptions of this class and handler. Returns whether there was any. */
  off<Type extends AnyEventClass>(type: Type, handler: Handler<EventOf<Type>, Owner>): boolean {
    const state = stateOfBag(this);
    const channel = channelFor(state._store, type);
    assertHandler(handler);
    return unsubscribe(state, this, channel, handler);
  }

  /** Subscribes to all that a table lists. */
  attach(table: SubscriptionTable<Owner>): this {
    stateOfBag(this)._probe?.site?.(new Error());
    attachTable(this, table);
    return this;
  }

  /** Ends its subscriptions to all that a table lists. */
  detach(table: SubscriptionTable<Owner>): this {
    detachTable(this, table);
    return this;
  }

  /** Stops it and its children from hearing. What is emitted meanwhile is not kept for them. */
  disable(): void {
    setEnabled(stateOfBag(this), this, false);
  }

  /** Lets it hear again. Its subscriptions rejoin as if made anew. */
  enable(): void {
    setEnabled(stateOfBag(this), this, true);
  }

  /**
   * Calls `start` whenever it begins to listen, at once if it does, and the function that `start`
   * returned when it stops or is disposed.
   *
   * @example
   * scene.whileListening(() => {
   *   music.play();
   *   return () => music.pause();
   * });
   */
  whileListening(start: (this: Owner) => (() => void) | void): Subscription {
    stateOfBag(this)._probe?.site?.(new Error());
    return whileListening(this, start);
  }

  /** Makes a bag with the same owner, which pauses and ends with this one, or sooner. */
  child(): SubscriptionBag<Owner>;
  /** Makes a bag with its own owner, which pauses and ends with this one, or sooner. */
  child<ChildOwner>(owner: ChildOwner, options?: ChildOptions): SubscriptionBag<ChildOwner>;
  child(owner: unknown = this.owner, options?: ChildOptions): SubscriptionBag {
    return makeChild(SubscriptionBag._create, this, owner, options);
  }

  /**
   * Gives it a new parent, with which it then pauses and ends; or with the bus, none.
   *
   * @example
   * hero.subscriptions.moveTo(nextLevel.subscriptions);
   */
  moveTo(parent: SubscriptionBag | Bus): this {
    const state = stateOfBag(this);
    if (stateOfParent(parent) !== state)
      throw new TypeError('Knell cannot move a bag to another bus.');
    moveBag(state, this, parent instanceof BagState ? parent : undefined);
    return this;
  }

  /** Runs a function, or ends a disposable, when the bag is disposed; at once if it has been. */
  add(cleanup: Cleanup): this {
    addCleanup(this, cleanup);
    return this;
  }

  /** Waits for one event. Rejects with an `AbortError` if the bag is disposed first. */
  next<Type extends AnyEventClass>(
    type: Type,
    options?: NextOptions<EventOf<Type>, Owner>,
  ): Promise<EventOf<Type>> {
    stateOfBag(this)._probe?.site?.(new Error());
    return waitForNext(this, type, options);
  }

  /** Iterates over events from this call on, until the loop is left or the bag is disposed. */
  stream<Type extends AnyEventClass>(
    type: Type,
    options?: StreamOptions<EventOf<Type>, Owner>,
  ): AsyncIterableIterator<EventOf<Type>> {
    stateOfBag(this)._probe?.site?.(new Error());
    return openStream(this, type, options);
  }

  /** Ends its own subscriptions, timers and scripts. The bag, its children and its cleanups stay. */
  clear(): void {
    const state = stateOfBag(this);
    endRowsOfBag(state._store, this, 'bag cleared');
    runDeferredAndThrow(state);
  }

  /** Ends its subscriptions and its children's, then runs the cleanups, newest first. */
  dispose(): void {
    disposeBag(stateOfBag(this), this);
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  /** @internal Leaves it out of its owner's JSON. */
  toJSON(): void {}
}
