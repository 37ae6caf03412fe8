import {
  assertHandler,
  assertNoClass,
  assertNoSurplus,
  assertOneArgument,
} from '../checks/arguments.js';
import { showInConsole } from '../checks/console.js';
import { brandAsNonReactive } from '../checks/identity.js';
import { checkSubscription, SELF_RULES } from '../checks/options.js';
import type { BusState } from '../delivery/bus-state.js';
import { beginOperation, endOperation, operate } from '../delivery/operation.js';
import { addRecord, subscribe, unsubscribe } from '../delivery/subscribe.js';
import { type DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import type { AnyEventClass, EventOf, Handler, SelfOf } from '../events/types.js';
import { channelFor } from '../store/channel-lookup.js';
import { DISABLED, INACTIVE } from '../store/reasons.js';
import { endRowsOfBag } from '../store/subscriptions.js';
import { attachTable, detachTable, requireOwner } from './attach.js';
import { BagState, ownerOf, restoreParked, stateOfBag, stateOfParent } from './bag-state.js';
import { disposeBag, moveBag } from './bag-tree.js';
import { addCleanup, signalOf } from './cleanups.js';
import { openStream, waitForNext } from './event-waits.js';
import { disposeKey, type Subscription } from './handle.js';
import { listen, unlisten } from './listener.js';
import { makeChild, renewChild } from './new-bag.js';
import { setReason } from './pausing.js';
import type {
  ArgumentsOfEvent,
  ArgumentsOfSignal,
  EventName,
  EventOfProperty,
  IfAccepted,
  ListenHandler,
  ListenSource,
  NarrowingHandler,
  SignalSource,
  SourceWithNames,
  TypedSignal,
  TypedSource,
  WithEventProperty,
} from './source-types.js';
import type { SubscriptionTable } from './subscription-table.js';
import { setTimeScale } from './time-scale.js';
import type {
  ChildOptions,
  Cleanup,
  ListenOptions,
  NextOptions,
  SelfOptions,
  StreamOptions,
  SubscribeOptions,
} from './types.js';
import { whileListening } from './while-listening.js';

/** An `EventBus` or a `Subscribable`. */
type Bus = {
  /**
   * Creates a bag with no owner.
   *
   * @returns The new bag.
   */
  bag(): SubscriptionBag<undefined>;
};

/**
 * A group of subscriptions, listeners, timers and tweens that pause and end together. Handlers and
 * filters are called with `this` set to the bag's owner. Get a bag from `bus.bag(owner)`,
 * `bag.child()`, `bagFor` or an entity's `subscriptions`.
 *
 * @example
 * const bag = bus.bag(turret).on(Tick, turret.aim).onSelf(Damaged, turret.onDamaged);
 * bag.disable(); // pauses both subscriptions
 * bag.dispose(); // ends them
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

  /**
   * The value of `this` in the bag's handlers. In a weak bag, this property is `undefined` once the
   * owner has been garbage collected.
   */
  get owner(): Owner {
    return ownerOf(this) as Owner;
  }

  /**
   * How many subscriptions to event classes this bag has, paused or not. Its listeners, timers,
   * tweens and children do not count.
   */
  get size(): number {
    restoreParked(this);
    return this._size - (this._extras?._resourceCount ?? 0);
  }

  /** Whether this bag itself is enabled. An ancestor may still be pausing it: see `listening`. */
  get enabled(): boolean {
    return (this._ownReasons & DISABLED) === 0;
  }

  /**
   * Whether this bag receives events now: it is not disposed, is not paused by itself or by an
   * ancestor, and its owner is not off stage.
   */
  get listening(): boolean {
    return (this._reasons & ~INACTIVE) === 0;
  }

  /**
   * Whether this bag has been disposed. Subscribing then does nothing, `add` runs the given cleanup
   * at once, and a new child is disposed from the start.
   */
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
    const state = stateOfBag(this);
    operate(state, () => setTimeScale(state, this, scale));
  }

  /** A signal that aborts when the bag is disposed, for `fetch` and other APIs that take one. */
  get signal(): AbortSignal {
    return signalOf(this);
  }

  /**
   * Subscribes to a class and its subclasses. Subscribing the same class, handler and target again
   * in one bag changes nothing.
   *
   * @param type - The event class.
   * @param handler - Receives the events, with `this` set to the owner. It may be async.
   * @param options - Which events the handler receives, and in what order.
   * @returns This bag.
   * @throws `TypeError` if an argument or an option is wrong, or the handler is a generator
   * function.
   * @example
   * bag.on(Tick, function ({ deltaMs }) {
   *   this.rotation += deltaMs / 1000;
   * });
   */
  on<Type extends AnyEventClass>(
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SubscribeOptions<EventOf<Type>, Owner>,
  ): this {
    const state = stateOfBag(this);
    state._probe?.site?.(new Error());
    const channel = channelFor(state._store, type);
    checkSubscription(handler, options);
    const operation = beginOperation();
    subscribe(state, this, channel, handler, options, options?.target);
    endOperation(state, operation);
    return this;
  }

  /**
   * Subscribes for one event. The subscription ends just before the handler is called.
   *
   * @param type - The event class.
   * @param handler - It receives the event, with `this` set to the owner.
   * @param options - Which event the handler receives, and in what order.
   * @returns This bag.
   * @throws `TypeError` if an argument or an option is wrong.
   */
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
    const operation = beginOperation();
    addRecord(this, channel, record, options, options?.target);
    endOperation(state, operation);
    return this;
  }

  // The owner's type is checked through the `this` parameter, because a conditional type would stay
  // unresolved inside a subclass of `Entity`, where `Owner` is the polymorphic `this` type.
  /**
   * Subscribes to the events whose `target` is the owner.
   *
   * @param type - An event class with a `target` field.
   * @param handler - It receives the events, with `this` set to the owner.
   * @param options - The options of `on`, except for `target`.
   * @returns This bag.
   * @throws `TypeError` if the bag has no owner, or an argument or an option is wrong.
   * @example
   * bag.onSelf(Damaged, function ({ amount }) {
   *   this.health -= amount;
   * });
   */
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
    const operation = beginOperation();
    subscribe(state, this, channel, handler, options, requireOwner(this));
    endOperation(state, operation);
    return this;
  }

  /**
   * Ends this bag's subscriptions with this class and handler, whatever their targets.
   *
   * @param type - The event class.
   * @param handler - The function that was subscribed.
   * @returns `true` if at least one subscription was ended.
   * @throws `TypeError` if an argument is of the wrong kind.
   */
  off<Type extends AnyEventClass>(type: Type, handler: Handler<EventOf<Type>, Owner>): boolean {
    if (arguments.length > 2) assertNoSurplus(arguments[2]);
    const state = stateOfBag(this);
    const channel = channelFor(state._store, type);
    assertHandler(handler);
    const operation = beginOperation();
    const hadAny = unsubscribe(state, this, channel, handler);
    endOperation(state, operation);
    return hadAny;
  }

  /**
   * Adds a listener to another library's emitter. The listener is skipped while the bag is paused,
   * and is removed when the bag ends or the source is dropped as a target. Adding it again changes
   * nothing. Its errors go to `onError`, and are never thrown at the source.
   *
   * @param source - An object with `on` and `off`, or with `addEventListener` and
   * `removeEventListener`.
   * @param name - The name of the source's event.
   * @param handler - Gets the source's own arguments, with `this` set to the owner. If the source
   * does not declare their types, as in Phaser, annotate the parameters yourself.
   * @param options - `once`, `capture` for the DOM and Pixi, and `passive` for the DOM.
   * @returns This bag.
   * @throws `TypeError` if the source is of another kind, or another argument is wrong.
   * @example
   * bag.listen(window, 'keydown', (event) => console.log(event.key));
   * bag.listen(scene.scale, 'resize', (size: Phaser.Structs.Size) => layOut(size.width));
   */
  listen<
    Args extends unknown[] = unknown[],
    Name extends string = never,
    Source = unknown,
    Events = unknown,
  >(
    source: TypedSource<Source, Events>,
    name: EventName<Name>,
    handler: NarrowingHandler<ArgumentsOfEvent<Source, Events, Name, NoInfer<Args>>, Owner>,
    options?: ListenOptions,
  ): this;
  /**
   * The same, for an emitter whose events depend on a type parameter. Annotate the handler.
   *
   * @param source - An emitter of eventemitter3, Pixi, Node or three.js.
   * @param name - The name of the source's event.
   * @param handler - Gets the source's own arguments, with `this` set to the owner.
   * @param options - `once`, and `capture` for Pixi.
   * @returns This bag.
   * @throws `TypeError` if an argument is wrong.
   */
  listen<Args extends unknown[], Name extends string, Source>(
    source: TypedSource<Source, never>,
    name: Name & IfAccepted<Source, Name, Args>,
    handler: ListenHandler<Args, Owner>,
    options?: ListenOptions,
  ): this;
  /**
   * The same, for an emitter whose whole map of events is a type parameter. Annotate the handler.
   *
   * @param source - An emitter of eventemitter3, mitt or three.js.
   * @param name - The name of the source's event.
   * @param handler - Gets the source's own arguments, with `this` set to the owner.
   * @param options - `once`.
   * @returns This bag.
   * @throws `TypeError` if an argument is wrong.
   */
  listen<Args extends unknown[], Names extends string = never>(
    source: ListenSource & SourceWithNames<Names>,
    name: [Names] extends [never] ? string | symbol : never,
    handler: ListenHandler<Args, Owner>,
    options?: ListenOptions,
  ): this;
  /**
   * The same, for a call that gives the name and the source as type arguments.
   *
   * @param source - A DOM target or a Pixi container.
   * @param name - The name of the source's event.
   * @param handler - Gets the event, with `this` set to the owner.
   * @param options - `once`, `capture` and `passive`.
   * @returns This bag.
   * @throws `TypeError` if an argument is wrong.
   */
  listen<Name extends string = never, Source extends WithEventProperty<Name> = never>(
    source: NoInfer<Source> & ListenSource,
    name: NoInfer<Name>,
    handler: ListenHandler<[event: EventOfProperty<Source[`on${Name}`]>], Owner>,
    options?: ListenOptions,
  ): this;
  /**
   * Adds a listener to a source that has no event names, such as a signal or an observable. The
   * listener behaves as in the first overload.
   *
   * @param signal - An object with `connect`, with `add` and `remove`, or with `subscribe`.
   * @param handler - Gets the signal's own arguments, with `this` set to the owner.
   * @param options - `once`.
   * @returns This bag.
   * @throws `TypeError` if the signal is of another kind, or another argument is wrong.
   * @example
   * bag.listen(button.onPress, () => bus.emit(new Resumed()));
   */
  listen<Source>(
    signal: TypedSignal<Source>,
    handler: NarrowingHandler<ArgumentsOfSignal<Source>, Owner>,
    options?: Pick<ListenOptions, 'once'>,
  ): this;
  listen(source: object, ...rest: unknown[]): this {
    const state = stateOfBag(this);
    state._probe?.site?.(new Error());
    const operation = beginOperation();
    listen(this, source, rest);
    endOperation(state, operation);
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
  ): boolean;
  /**
   * Removes a listener that `listen` added to a signal.
   *
   * @param signal - The signal that was given to `listen`.
   * @param handler - The same function that was given to `listen`.
   * @returns Whether this bag had such a listener.
   * @throws `TypeError` if an argument is of the wrong kind.
   */
  unlisten(signal: SignalSource, handler: (...args: never) => unknown): boolean;
  unlisten(source: object, ...rest: unknown[]): boolean {
    const operation = beginOperation();
    const hadOne = unlisten(this, source, rest);
    endOperation(stateOfBag(this), operation);
    return hadOne;
  }

  /**
   * Makes every subscription that a table lists.
   *
   * @param table - A table for this type of owner, or for one of its base classes.
   * @returns This bag.
   * @throws `TypeError` if `table` is not a table, or if the table has an `onSelf` and the bag has
   * no owner.
   */
  attach(table: SubscriptionTable<Owner>): this {
    if (arguments.length > 1) assertOneArgument(arguments);
    const state = stateOfBag(this);
    state._probe?.site?.(new Error());
    const operation = beginOperation();
    attachTable(this, table);
    endOperation(state, operation);
    return this;
  }

  /**
   * Ends this bag's subscriptions that a table lists.
   *
   * @param table - The table.
   * @returns This bag.
   * @throws `TypeError` if `table` is not a table.
   */
  detach(table: SubscriptionTable<Owner>): this {
    if (arguments.length > 1) assertOneArgument(arguments);
    const operation = beginOperation();
    detachTable(this, table);
    endOperation(stateOfBag(this), operation);
    return this;
  }

  /**
   * Pauses this bag and its children, except for independent children. The paused bags receive no
   * events, and their timers and tweens stand still. Missed events are not delivered later.
   */
  disable(): void {
    setEnabled(this, false);
  }

  /**
   * Resumes this bag after `disable`. In the delivery order, its subscriptions then count as the
   * newest. They keep their original order, and the subscriptions of each child follow them.
   */
  enable(): void {
    setEnabled(this, true);
  }

  /**
   * Runs something only while the bag is listening.
   *
   * @param start - Called whenever the bag begins to listen, and at once if the bag is listening
   * now. The function that `start` returns is called when the bag is paused or disposed.
   * @returns A handle. Disposing it calls any pending stop function, and `start` is not called
   * again.
   * @throws `TypeError` if `start` is not a function. If `start` is called at once, its error is
   * thrown too.
   * @example
   * scene.whileListening(() => {
   *   music.play();
   *   return () => music.pause();
   * });
   */
  whileListening(start: (this: Owner) => (() => void) | void): Subscription {
    if (arguments.length > 1) assertOneArgument(arguments);
    stateOfBag(this)._probe?.site?.(new Error());
    return whileListening(this, start);
  }

  /**
   * Creates a child bag with the same owner. The child pauses, slows down and ends with this bag.
   * You can also pause, slow down or dispose the child separately.
   *
   * @returns The child.
   * @throws `RangeError` if bags would be nested more than 1,000 levels deep.
   */
  child(): SubscriptionBag<Owner>;
  /**
   * Creates a child bag with its own owner, or with options.
   *
   * @param owner - The value of `this` in the child's handlers. `undefined` means this bag's owner.
   * @param options - `lifetime` and `independent`.
   * @returns The child.
   * @throws `TypeError` if an option is wrong, and `RangeError` if bags would be nested more than
   * 1,000 levels deep.
   * @example
   * // This still receives events while the level is paused.
   * level.child(menu, { independent: true }).on(Resumed, () => level.enable());
   */
  child<ChildOwner>(owner: ChildOwner, options?: ChildOptions): SubscriptionBag<ChildOwner>;
  child(owner: unknown = this.owner, options?: ChildOptions): SubscriptionBag {
    return makeChild(SubscriptionBag._create, this, owner, options);
  }

  /**
   * Disposes the child that the last call with this key returned, and returns a new child with the
   * same owner. Use this for a state, for a timer that restarts, or for a screen that is shown
   * again. If a cleanup of the old child calls `renew` with the same key, that inner call gets a
   * disposed bag.
   *
   * @param key - Any value but `null` or `undefined`. Keys are compared as in a `Map`. If the key
   * is an object, its child also ends when that object is destroyed or dropped as a target.
   * @param options - The options of `child`.
   * @returns The new child.
   * @throws `TypeError` if there is no key or an option is wrong, and whatever a cleanup of the old child throws.
   * @example
   * // Each hit restarts the timer.
   * after(bag.renew('combo'), 2000, resetCombo);
   */
  renew(key: NonNullable<unknown>, options?: ChildOptions): SubscriptionBag<Owner> {
    return renewChild(SubscriptionBag._create, this, key, options) as SubscriptionBag<Owner>;
  }

  /**
   * Gives this bag a new parent. The bag then pauses, slows down and ends with that parent. The
   * bag's subscriptions keep their order, unless the move pauses or resumes them.
   *
   * @param parent - A bag, or the bus for no parent. If `parent` is disposed, this bag is disposed
   * too.
   * @returns This bag.
   * @throws `TypeError` if the move would create a cycle or `parent` belongs to another bus, and
   * `RangeError` if the tree would be too deep. In these cases, nothing changes.
   * @example
   * hero.subscriptions.moveTo(nextLevel.subscriptions);
   */
  moveTo(parent: SubscriptionBag | Bus): this {
    if (arguments.length > 1) assertOneArgument(arguments);
    const state = stateOfBag(this);
    if (stateOfParent(parent) !== state)
      throw new TypeError('Knell cannot move a bag to another bus.');
    const operation = beginOperation();
    moveBag(state, this, parent instanceof BagState ? parent : undefined);
    if (!this._disposed) this._extras?._engineLink?._onMovedByUser();
    endOperation(state, operation);
    return this;
  }

  /**
   * Adds a cleanup, which runs when the bag is disposed, or at once if the bag is already disposed.
   * The bag keeps the cleanup until it runs.
   *
   * @param cleanup - A function, or an object with `dispose`, `unsubscribe`, `disconnect` or
   * `[Symbol.dispose]`.
   * @returns This bag.
   * @throws `TypeError` if `cleanup` is none of those.
   * @example
   * bag.add(() => element.remove());
   */
  add(cleanup: Cleanup): this {
    if (arguments.length > 1) assertOneArgument(arguments);
    addCleanup(this, cleanup);
    return this;
  }

  /**
   * Waits for one event, as `bus.next` does. The wait pauses and ends with the bag.
   *
   * @param type - The event class.
   * @param options - `target`, `filter`, `signal` and `replay`.
   * @returns A promise of the event. It rejects with an `AbortError` if the bag ends or the target
   * is dropped before an event arrives.
   * @throws `TypeError` if an argument or an option is wrong.
   */
  next<Type extends AnyEventClass>(
    type: Type,
    options?: NextOptions<EventOf<Type>, Owner>,
  ): Promise<EventOf<Type>> {
    stateOfBag(this)._probe?.site?.(new Error());
    return waitForNext(this, type, options);
  }

  /**
   * Iterates over events, as `bus.stream` does, until the loop is left or the bag ends.
   *
   * @param type - The event class.
   * @param options - `target`, `filter`, `signal` and `limit`.
   * @returns An async iterator.
   * @throws `TypeError` if an argument or an option is wrong.
   */
  stream<Type extends AnyEventClass>(
    type: Type,
    options?: StreamOptions<EventOf<Type>, Owner>,
  ): AsyncIterableIterator<EventOf<Type>> {
    stateOfBag(this)._probe?.site?.(new Error());
    return openStream(this, type, options);
  }

  /**
   * Ends this bag's own subscriptions, listeners, timers, scripts, tweens and `whileListening`. The
   * bag stays usable, and keeps its children and its cleanups.
   */
  clear(): void {
    assertNoClass(arguments[0]);
    const state = stateOfBag(this);
    const operation = beginOperation();
    endRowsOfBag(state._store, this, 'bag cleared');
    endOperation(state, operation);
  }

  /**
   * Ends the bag and its children. First, every subscription, listener, timer, script and tween in
   * them ends. Then the children's cleanups run, newest child first. Last, this bag's own cleanups
   * run, newest first. A second call does nothing.
   *
   * @throws What the cleanups threw, after all of them have run. If the bus has no `onError`, a
   * lifetime also throws the errors of the handlers of `Destroyed`.
   */
  dispose(): void {
    const state = stateOfBag(this);
    const operation = beginOperation();
    disposeBag(state, this);
    endOperation(state, operation);
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  /** @internal Leaves the bag out of its owner's JSON. */
  toJSON(): void {}
}

function setEnabled(bag: BagState, enabled: boolean): void {
  const state = stateOfBag(bag);
  const operation = beginOperation();
  setReason(state, bag, DISABLED, !enabled);
  endOperation(state, operation);
}
