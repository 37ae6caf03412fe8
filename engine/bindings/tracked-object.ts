/**
 * The part of `bagFor` that all engines share. An engine's adapter reports when an object is
 * destroyed, and this file then ends the object's lifetime on each bus. Games create and destroy
 * sprites on every frame, so this code allocates as little as it can for each sprite.
 */

import {
  busOf,
  disableWholeSubtree,
  endLifetimeOf,
  TargetEntry,
} from '../core/internal/bindings.js';
import { reportUncaught } from '../core/internal/resources.js';
import { type EventBus, type Subscribable, SubscriptionBag } from '../index.js';
import { callAndReport } from './report.js';

export type Parent = Subscribable | SubscriptionBag;

/** How an engine treats one kind of object. */
export interface EngineAdapter<Of extends object> {
  /**
   * Makes the engine's `destroy` call `tracked._end`. This method is called once for each object.
   */
  _watch(object: Of, tracked: TrackedObject<Of>): void;
  _isDestroyed(object: Of): boolean;
  /** Whether the engine may use an object again after it has ended, as with a restarted scene. */
  readonly _isReusable: boolean;
  /**
   * Whether V8 keeps the object fast when the object gains private fields. V8 turns some Phaser
   * sprites into slow dictionaries, because Phaser adds most of their fields outside the
   * constructor.
   */
  readonly _canEmbed: boolean;
  /** Creates the bag of an object that is alive. */
  _makeBag(object: Of, parent: Parent): SubscriptionBag;
}

export const createBag = (owner: object, parent: Parent): SubscriptionBag =>
  parent instanceof SubscriptionBag ? parent.child(owner) : parent.bag(owner);

/**
 * An object's bag on one bus. A pool may dispose the bag while the object lives on. The entry then
 * stays, because that bus must still emit `Destroyed` when the object is destroyed.
 */
class BusEntry {
  /** The reference is weak, so that a pooled object does not keep every bus that it was ever on. */
  readonly _bus: WeakRef<EventBus>;
  _bag: SubscriptionBag | undefined;
  readonly #tracked: TrackedObject<object>;

  constructor(tracked: TrackedObject<object>, bus: WeakRef<EventBus>) {
    this.#tracked = tracked;
    this._bus = bus;
  }

  /**
   * The bag calls this method as a cleanup. The entry then drops its reference to the bag, because
   * that reference would keep the bus alive.
   */
  dispose(): void {
    if (this.#tracked._isAlive && this._bag?.disposed) this._bag = undefined;
  }
}

const NO_ENTRIES: readonly BusEntry[] = [];

/** An object of an engine that `bagFor` has seen, with its bag on each bus. */
export class TrackedObject<Of extends object> {
  readonly _object: Of;
  readonly #adapter: EngineAdapter<Of>;
  #entries = NO_ENTRIES;
  /**
   * The state is `paused` from the start of the engine's `destroy`, and `ending` while cleanups
   * run.
   */
  #state: 'unwatched' | 'alive' | 'paused' | 'ending' | 'ended' = 'unwatched';

  constructor(adapter: EngineAdapter<Of>, object: Of) {
    this.#adapter = adapter;
    this._object = object;
  }

  get _isAlive(): boolean {
    return this.#state === 'alive';
  }

  /** Keeps the object's handlers from running while the engine takes it apart, until `_end`. */
  _pause(): void {
    if (!this._isAlive) return;
    this.#state = 'paused';
    for (const { _bag: bag } of this.#entries)
      if (bag) callAndReport(disableWholeSubtree, undefined, bag);
  }

  /**
   * Disposes each bag, and then ends the object's lifetime on each bus. This method never throws.
   * The bag itself cannot be the lifetime, because a disposed bag does not mean that the object is
   * destroyed.
   */
  _end(): void {
    if (this.#state === 'ending' || this.#state === 'ended') return;
    this.#state = 'ending';
    for (const { _bag: bag } of this.#entries) if (bag) callAndReport(bag.dispose, bag);
    for (const entry of this.#entries) {
      const bus = entry._bag ? busOf(entry._bag) : entry._bus.deref();
      if (bus) reportUncaught(endLifetimeOf(bus, this._object));
    }
    this.#state = 'ended';
  }

  /**
   * Returns the object's bag on a bus, and creates the bag if needed. A destroyed object gets a
   * disposed bag.
   */
  _bagOn(bus: EventBus, parent: Parent): SubscriptionBag {
    const destroyed = this.#adapter._isDestroyed(this._object);
    if (!destroyed) this.#begin();
    const busRef = weakRefTo(bus);
    const known = this.#entryFor(busRef);
    const alive = this._isAlive && !destroyed;
    if (known?._bag && !(alive && known._bag.disposed)) return known._bag;

    const bag = alive ? this.#adapter._makeBag(this._object, parent) : bus.bag(this._object);
    const entry = known ?? this.#addEntry(busRef);
    entry._bag = bag;
    if (!alive) bag.dispose();
    return bag.add(entry);
  }

  /** Starts to track a new object, or a reusable one that has ended. */
  #begin(): void {
    if (this.#state === 'unwatched') this.#adapter._watch(this._object, this);
    else if (this.#state !== 'ended' || !this.#adapter._isReusable) return;
    this.#state = 'alive';
    this.#entries = NO_ENTRIES;
  }

  #entryFor(busRef: WeakRef<EventBus>): BusEntry | undefined {
    for (const entry of this.#entries) if (entry._bus === busRef) return entry;
    return undefined;
  }

  /** Also removes the entries of buses that have been garbage collected. */
  #addEntry(busRef: WeakRef<EventBus>): BusEntry {
    const entry = new BusEntry(this, busRef);
    const others = this.#entries;
    this.#entries =
      others === NO_ENTRIES ? [entry] : [...others.filter((other) => other._bus.deref()), entry];
    return entry;
  }
}

const weakRefs = new WeakMap<EventBus, WeakRef<EventBus>>();

/** All objects on a bus share one `WeakRef` to it, because a `WeakRef` is slow to create. */
function weakRefTo(bus: EventBus): WeakRef<EventBus> {
  let ref = weakRefs.get(bus);
  if (ref === undefined) weakRefs.set(bus, (ref = new WeakRef(bus)));
  return ref;
}

/**
 * Embeds an object's `TrackedObject` and its target entry in the object, as private fields. Storing
 * the `TrackedObject` in a `WeakMap` took three times as long as storing it in a field, mostly in
 * the garbage collector. The embedded target entry makes a frame of 2,000 sprites 1.3 times as
 * fast.
 */
class EmbeddedFields extends TargetEntry {
  readonly #tracked: TrackedObject<object>;

  constructor(object: object, tracked: TrackedObject<object>) {
    super(object);
    this.#tracked = tracked;
  }

  static _trackedIn(object: object): TrackedObject<object> | undefined {
    return #tracked in object ? object.#tracked : undefined;
  }
}

const trackedObjects = new WeakMap<object, TrackedObject<object>>();

function track(adapter: EngineAdapter<object>, object: object): TrackedObject<object> {
  const known = EmbeddedFields._trackedIn(object) ?? trackedObjects.get(object);
  if (known) return known;
  const tracked = new TrackedObject(adapter, object);
  if (adapter._canEmbed && !TargetEntry._isEmbeddedIn(object)) new EmbeddedFields(object, tracked);
  else trackedObjects.set(object, tracked);
  return tracked;
}

/** Returns the one bag that an object has on the parent's bus. */
export function bagOf<Of extends object, Owner extends Of>(
  adapter: EngineAdapter<Of>,
  object: Owner,
  parent: Parent,
): SubscriptionBag<Owner> {
  const bus = busOf(parent);
  return track(adapter, object)._bagOn(bus, parent) as SubscriptionBag<Owner>;
}
