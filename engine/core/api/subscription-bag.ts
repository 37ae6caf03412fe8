import { assertHandler } from '../checks/arguments.js';
import { showInConsole } from '../checks/console.js';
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
import { listen, unlisten } from './listen.js';
import { makeChild } from './new-bag.js';
import { waitForNext } from './next.js';
import { renewChild } from './renew.js';
import { openStream } from './stream.js';
import type { SubscriptionTable } from './subscription-table.js';
import { setTimeScale } from './time-scale.js';
import type {
  ChildOptions,
  Cleanup,
  EventOfProperty,
  ListenHandler,
  ListenOptions,
  ListenSource,
  NextOptions,
  SelfOptions,
  StreamOptions,
  SubscribeOptions,
  Subscription,
  WithEventProperty,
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
    showInConsole(this, 'SubscriptionBag', ({ owner, size, disposed, listening }) => ({
      owner,
      size,
      state: disposed ? 'disposed' : listening ? 'listening' : 'paused',
    }));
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

  /**
   * How fast time passes for this bag and its children: 1 by default, 0.5 for half speed, and 0 to
   * stand still. It multiplies the scales of the bag's ancestors. It applies to timers, sleeping
   * scripts, owned tweens and the `deltaMs` that `Tick` handlers receive.
   *
   * @throws `TypeError` if it is set to anything but a finite number of 0 or more.
   * @example
   * level.subscriptions.timeScale = 0.25;
   */
  get timeScale(): number {
    return this._extras?._ownTimeScale ?? 1;
  }

  set timeScale(scale: number) {
    setTimeScale(stateOfBag(this), this, scale);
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

  /**
   * Adds a listener to a DOM target or to a Pixi container. The handler's argument gets its type from
   * the source's `on${name}` property. The listener is skipped while the bag is paused. It is removed
   * when the bag is disposed or cleared, or when the source is dropped as a target. The same source,
   * name and handler count only once in a bag.
   *
   * @param source - An object with `on` and `off`, or with `addEventListener` and `removeEventListener`.
   * @param name - The name of the source's event.
   * @param handler - Gets the source's own arguments, with `this` set to the owner. Its errors go to
   * `onError`, or else are reported as uncaught. They are never thrown at the source.
   * @param options - `once`, and `capture` and `passive` for the DOM.
   * @returns This bag.
   * @throws `TypeError` if the source is of another kind, or another argument is wrong.
   * @example
   * bag.listen(window, 'keydown', (event) => console.log(event.key));
   */
  listen<Name extends string, Source extends WithEventProperty<Name>>(
    source: Source & ListenSource,
    name: Name,
    handler: ListenHandler<[event: EventOfProperty<Source[`on${Name}`]>], Owner>,
    options?: ListenOptions,
  ): this;
  /**
   * Adds a listener to any other emitter, such as Phaser's, Node's or three.js's, in the same way.
   * Annotate the handler's parameters yourself.
   *
   * @param source - An object with `on` and `off`, or with `addEventListener` and `removeEventListener`.
   * @param name - The name of the source's event.
   * @param handler - Gets the source's own arguments, with `this` set to the owner.
   * @param options - `once`, and `capture` and `passive` for the DOM.
   * @returns This bag.
   * @throws `TypeError` if the source is of another kind, or another argument is wrong.
   * @example
   * bag.listen(scene.scale, 'resize', (size: Phaser.Structs.Size) => layOut(size.width));
   */
  listen<Args extends unknown[]>(
    source: ListenSource,
    name: string | symbol,
    handler: ListenHandler<Args, Owner>,
    options?: ListenOptions,
  ): this;
  listen(source: object, name: string | symbol, handler: Function, options?: ListenOptions): this {
    stateOfBag(this)._probe?.site?.(new Error());
    listen(this, source, name, handler, options);
    return this;
  }

  /**
   * Removes a listener that `listen` added.
   *
   * @param source - The source that was given to `listen`.
   * @param name - The name of its event.
   * @param handler - The same function that was given to `listen`.
   * @returns Whether this bag had such a listener.
   * @throws `TypeError` if an argument is of the wrong kind.
   */
  unlisten(
    source: ListenSource,
    name: string | symbol,
    handler: (...args: never) => unknown,
  ): boolean {
    return unlisten(this, source, name, handler);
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
   * Disposes the child that the last call with this key returned, and returns a new child with the
   * same owner. Use it for a state, for a timer that restarts, or for a screen that is shown again.
   * If a cleanup of the old child calls `renew` with the same key, that inner call gets a disposed bag.
   *
   * @param key - Any value but `null` or `undefined`. Keys are compared as in a `Map`.
   * @returns The new child.
   * @throws `TypeError` if there is no key, and whatever a cleanup of the old child throws.
   * @example
   * // Each hit restarts the timer.
   * after(bag.renew('combo'), 2000, resetCombo);
   */
  renew(key: NonNullable<unknown>): SubscriptionBag<Owner> {
    return renewChild(this, key, () => this.child());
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
