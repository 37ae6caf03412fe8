import { settle } from '../bus/observers.js';
import type { NextOptions, SelfOptions, StreamOptions, SubscribeOptions } from '../bus/types.js';
import { AbortError } from '../errors/abort-error.js';
import { demand } from '../errors/arguments.js';
import type { Errors } from '../errors/collected.js';
import { SELF_RULES } from '../errors/options.js';
import type { EventClass, EventOf, Handler, TargetOf } from '../events/types.js';
import { disposeKey } from '../store/dispose-key.js';
import type { Fate } from '../store/fate.js';
import type { SubscriptionRecord } from '../store/record.js';
import type { Roster } from '../store/roster.js';
import type { Store } from '../store/store.js';
import { checkSubscription, subscribe, unsubscribe } from '../store/subscribe.js';
import { waitForNext } from '../waiting/next.js';
import { openStream } from '../waiting/stream.js';
import { attachTable, detachTable, selfOf } from './attach.js';
import { type Children, joinParent } from './children.js';
import { cleanupMethod, disposeTree, endOwnSubscriptions, setEnabled } from './lifecycle.js';
import type { SubscriptionTable } from './subscription-table.js';

/** Something that a bag can run or end when it is disposed. */
export type Cleanup =
  | (() => unknown)
  | { dispose(): unknown }
  | { unsubscribe(): unknown }
  | { [disposeKey](): unknown };

/** Keeps the walks over a tree of bags, which recurse, well inside the call stack. */
const MAX_NESTING = 1000;

/**
 * Subscriptions that pause and end together. Handlers run with `this` set to the owner. Get one
 * from `bus.bag(owner)`, `bag.child()` or an entity's `subscriptions`.
 *
 * @example
 * const bag = bus.bag(turret).on(Tick, turret.aim).onSelf(Damaged, turret.onDamaged);
 * bag.disable(); // hears nothing for now
 * bag.dispose(); // nor ever again
 */
export class SubscriptionBag<out Owner = unknown> {
  /** @internal */ declare readonly _store: Store;
  /** @internal Undefined in a weak bag. */ readonly _owner: unknown;
  /** @internal */ _weakOwner: WeakRef<object> | undefined;
  /** @internal Its own switch. */ _enabled = true;
  /** @internal Its own switch and every ancestor's. */ _listening = true;
  /** @internal */ _disposed = false;
  /** @internal */ _fate: Fate | undefined;

  /** @internal */ _first: SubscriptionRecord | undefined;
  /** @internal */ _last: SubscriptionRecord | undefined;
  /** @internal */ _size = 0;
  /** @internal How many in its list have ended. */ _ended = 0;
  /** @internal */ _roster: Roster | undefined;

  /** @internal */ _level = 0;
  /** @internal */ _parent: SubscriptionBag | undefined;
  /** @internal */ _children: Children | undefined;
  /** @internal */ _previous: SubscriptionBag | undefined;
  /** @internal */ _next: SubscriptionBag | undefined;

  /** @internal */ _cleanups: Cleanup[] | undefined;
  /** @internal */ _controller: AbortController | undefined;
  /** @internal An entity's last steps. One function serves all entities, so none needs a closure. */
  _afterCleanups: ((owner: never, errors: Errors) => Errors) | undefined;

  private constructor(store: unknown, owner: unknown) {
    this._store = store as Store;
    this._owner = owner;
  }

  /** @internal */
  static _create<Owner>(store: Store, owner: Owner): SubscriptionBag<Owner> {
    return new SubscriptionBag(store, owner);
  }

  /** What `this` is in its handlers. In a weak bag, `undefined` once the owner is collected. */
  get owner(): Owner {
    return (this._weakOwner ? this._weakOwner.deref() : this._owner) as Owner;
  }

  /** How many subscriptions it has, enabled or not. Its children's do not count. */
  get size(): number {
    return this._size;
  }

  /** Its own switch. It listens only while its ancestors are enabled too. */
  get enabled(): boolean {
    return this._enabled;
  }

  /** Whether it has been disposed. From then on, subscribing does nothing. */
  get disposed(): boolean {
    return this._disposed;
  }

  /** Aborts when the bag is disposed: for DOM listeners and `fetch`. */
  get signal(): AbortSignal {
    this._controller ??= new AbortController();
    if (this._disposed) this._controller.abort(new AbortError());
    return this._controller.signal;
  }

  /** Subscribes to a class and its subclasses. The same class, handler and target count once. */
  on<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SubscribeOptions<EventOf<Type>, Owner>,
  ): this {
    subscribe(this, type, handler, options, options?.target);
    return this;
  }

  /** Subscribes for one event. */
  once<Type extends EventClass>(
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SubscribeOptions<EventOf<Type>, Owner>,
  ): this {
    subscribe(this, type, handler, options, options?.target, true);
    return this;
  }

  // The owner is checked through `this`, because a conditional type would stay unresolved inside a
  // subclass of `Entity`, where `Owner` is the polymorphic `this`.
  /** Subscribes to the events whose target is the owner. */
  onSelf<Type extends EventClass>(
    this: { readonly owner: TargetOf<EventOf<Type>> },
    type: Type,
    handler: Handler<EventOf<Type>, Owner>,
    options?: SelfOptions<EventOf<Type>, Owner>,
  ): this;
  onSelf(type: EventClass, handler: Function, options?: object): this {
    checkSubscription(handler, options, SELF_RULES);
    subscribe(this, type, handler, options, selfOf(this));
    return this;
  }

  /** Ends its subscriptions of this class and handler. Returns whether there was any. */
  off<Type extends EventClass>(type: Type, handler: Handler<EventOf<Type>, Owner>): boolean {
    return unsubscribe(this, type, handler);
  }

  /** Subscribes to all that a table lists. */
  attach(table: SubscriptionTable<Owner>): this {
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
    setEnabled(this, false);
  }

  /** Lets it hear again. Its subscriptions rejoin as if made anew. */
  enable(): void {
    setEnabled(this, true);
  }

  /** Makes a bag with the same owner, which pauses and ends with this one, or sooner. */
  child(): SubscriptionBag<Owner>;
  /** Makes a bag with its own owner, which pauses and ends with this one, or sooner. */
  child<ChildOwner>(owner: ChildOwner): SubscriptionBag<ChildOwner>;
  child(owner: unknown = this.owner): SubscriptionBag {
    if (this._level >= MAX_NESTING) {
      throw new RangeError(
        `Knell's bags are nested past ${MAX_NESTING} levels. Make them siblings instead.`,
      );
    }
    const weakOwner = owner === this.owner ? this._weakOwner : undefined;
    const child = new SubscriptionBag(this._store, weakOwner ? undefined : owner);
    child._weakOwner = weakOwner;
    child._level = this._level + 1;
    child._listening = this._listening;
    child._disposed = this._disposed;
    if (!this._disposed) joinParent(child, this);
    return child;
  }

  /** Runs a function, or ends a disposable, when the bag is disposed; at once if it has been. */
  add(cleanup: Cleanup): this {
    const method = cleanupMethod(cleanup) as Function | undefined;
    demand(method, 'a function, or an object with dispose or unsubscribe', cleanup);
    if (this._disposed) method.call(cleanup);
    else (this._cleanups ??= []).push(cleanup);
    return this;
  }

  /** Waits for one event. Rejects with an `AbortError` if the bag is disposed first. */
  next<Type extends EventClass>(
    type: Type,
    options?: NextOptions<EventOf<Type>, Owner>,
  ): Promise<EventOf<Type>> {
    return waitForNext(this, type, options);
  }

  /** Iterates over events from this call on, until the loop is left or the bag is disposed. */
  stream<Type extends EventClass>(
    type: Type,
    options?: StreamOptions<EventOf<Type>, Owner>,
  ): AsyncIterableIterator<EventOf<Type>> {
    return openStream(this, type, options);
  }

  /** Ends its own subscriptions. The bag, its children and its cleanups stay. */
  clear(): void {
    endOwnSubscriptions(this);
    settle(this._store);
  }

  /** Ends its subscriptions and its children's, then runs the cleanups, newest first. */
  dispose(): void {
    disposeTree(this);
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }
}
