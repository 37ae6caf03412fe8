import { demandHandler } from '../checks/arguments.js';
import { keepRaw } from '../checks/identity.js';
import { checkSubscription, SELF_RULES, SUBSCRIBE_RULES } from '../checks/options.js';
import { Guard, type Terms } from '../delivery/guard.js';
import type { Hub } from '../delivery/hub.js';
import { settle } from '../delivery/settle.js';
import { subscribe, subscribeGuarded, unsubscribe } from '../delivery/subscribe.js';
import type { AnyEventClass, EventOf, Handler, SelfOf } from '../events/types.js';
import { channelFor } from '../store/routes.js';
import { endHeldBy } from '../store/subscriptions.js';
import { attachTable, demandSelf, detachTable } from './attach.js';
import { BagNode, hubOfBag, ownerOf } from './bag-node.js';
import { dispose, move, setEnabled } from './bag-tree.js';
import { addCleanup, signalOf } from './cleanups.js';
import { disposeKey } from './dispose-key.js';
import { hubOfParent } from './hubs.js';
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
export class SubscriptionBag<out Owner = unknown> extends BagNode {
  static {
    keepRaw(this, 'SubscriptionBag');
  }

  private constructor(hub: Hub, owner: unknown) {
    super(hub, owner);
  }

  /** @internal */
  static _create(this: void, hub: Hub, owner: unknown): SubscriptionBag {
    return new SubscriptionBag(hub, owner);
  }

  /** What `this` is in its handlers. In a weak bag, `undefined` once the owner is collected. */
  get owner(): Owner {
    return ownerOf(this) as Owner;
  }

  /** How many subscriptions to events it has, enabled or not. Its children's do not count. */
  get size(): number {
    return this._size - (this._extras?._ties ?? 0);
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
    const hub = hubOfBag(this);
    hub._probe?.site?.(new Error());
    const channel = channelFor(hub._store, type);
    checkSubscription(handler, options, SUBSCRIBE_RULES);
    subscribe(hub, this, channel, handler, options, options?.target);
    return this;
  }

  /** Subscribes for one event. */
  once<Type extends AnyEventClass>(
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SubscribeOptions<EventOf<Type>, Owner>,
  ): this {
    const hub = hubOfBag(this);
    hub._probe?.site?.(new Error());
    const channel = channelFor(hub._store, type);
    checkSubscription(handler, options, SUBSCRIBE_RULES);
    const guard = new Guard(hub, handler, options, true);
    subscribeGuarded(this, channel, guard, options, options?.target);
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
  onSelf(type: unknown, handler: Function, options?: Terms): this {
    const hub = hubOfBag(this);
    hub._probe?.site?.(new Error());
    const channel = channelFor(hub._store, type);
    checkSubscription(handler, options, SELF_RULES);
    subscribe(hub, this, channel, handler, options, demandSelf(this));
    return this;
  }

  /** Ends its subscriptions of this class and handler. Returns whether there was any. */
  off<Type extends AnyEventClass>(type: Type, handler: Handler<EventOf<Type>, Owner>): boolean {
    const hub = hubOfBag(this);
    const channel = channelFor(hub._store, type);
    demandHandler(handler);
    return unsubscribe(hub, this, channel, handler);
  }

  /** Subscribes to all that a table lists. */
  attach(table: SubscriptionTable<Owner>): this {
    hubOfBag(this)._probe?.site?.(new Error());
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
    setEnabled(hubOfBag(this), this, false);
  }

  /** Lets it hear again. Its subscriptions rejoin as if made anew. */
  enable(): void {
    setEnabled(hubOfBag(this), this, true);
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
    hubOfBag(this)._probe?.site?.(new Error());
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
    const hub = hubOfBag(this);
    if (hubOfParent(parent) !== hub) throw new TypeError('Knell cannot move a bag to another bus.');
    move(hub, this, parent instanceof BagNode ? parent : undefined);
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
    hubOfBag(this)._probe?.site?.(new Error());
    return waitForNext(this, type, options);
  }

  /** Iterates over events from this call on, until the loop is left or the bag is disposed. */
  stream<Type extends AnyEventClass>(
    type: Type,
    options?: StreamOptions<EventOf<Type>, Owner>,
  ): AsyncIterableIterator<EventOf<Type>> {
    hubOfBag(this)._probe?.site?.(new Error());
    return openStream(this, type, options);
  }

  /** Ends its own subscriptions, timers and scripts. The bag, its children and its cleanups stay. */
  clear(): void {
    const hub = hubOfBag(this);
    endHeldBy(hub._store, this, 'bag cleared');
    settle(hub);
  }

  /** Ends its subscriptions and its children's, then runs the cleanups, newest first. */
  dispose(): void {
    dispose(hubOfBag(this), this);
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  /** @internal Leaves it out of its owner's JSON. */
  toJSON(): void {}
}
