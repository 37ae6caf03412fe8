/**
 * The part of `bagFor` that all engines share. An engine's adapter reports when an object is
 * destroyed, and this file then ends the object's lifetime on each bus.
 */

import { busOf, disableWholeSubtree } from '../core/internal/bindings.js';
import { type EventBus, type Subscribable, SubscriptionBag } from '../index.js';
import { callAndReport } from './report.js';
export type Parent = Subscribable | SubscriptionBag;

/** How an engine treats one kind of object. */
export interface EngineAdapter<Of extends object> {
  /** Called once for each object. It makes the engine's `destroy` call `tracked._end`. */
  _watch(object: Of, tracked: TrackedObject): void;
  _isDestroyed(object: Of): boolean;
  /** Whether the engine may use an object again after it has ended, as with a restarted scene. */
  readonly _isReusable: boolean;
  /** Creates the bag of an object that is alive. */
  _makeBag(object: Of, parent: Parent): SubscriptionBag;
}

/**
 * An object's bag on one bus. A pool may dispose the bag while the object lives on. The entry then
 * stays, because that bus must still emit `Destroyed` when the object is destroyed.
 */
interface BusEntry {
  /** The reference is weak, so that a pooled object does not keep every bus that it was ever on. */
  readonly _bus: WeakRef<EventBus>;
  _bag: SubscriptionBag | undefined;
}

const weakRefs = new WeakMap<EventBus, WeakRef<EventBus>>();

/** All objects on a bus share one `WeakRef` to it, because a `WeakRef` is slow to create. */
function weakRefTo(bus: EventBus): WeakRef<EventBus> {
  if (!weakRefs.has(bus)) weakRefs.set(bus, new WeakRef(bus));
  return weakRefs.get(bus)!;
}

export const createBag = (owner: object, parent: Parent): SubscriptionBag =>
  parent instanceof SubscriptionBag ? parent.child(owner) : parent.bag(owner);

/**
 * Has the core emit `Destroyed` and drop the object as a target. The object's own bag cannot be its
 * lifetime, because disposing that bag does not mean that the engine has destroyed the object.
 */
function endLifetime(bus: EventBus | undefined, object: object): void {
  bus?.bag(object, { lifetime: true }).dispose();
}

/** An object of an engine that `bagFor` has seen, with its bag on each bus. */
export class TrackedObject {
  readonly #adapter: EngineAdapter<object>;
  readonly #object: object;
  #entries: BusEntry[] = [];
  /** It is `paused` from the start of the engine's `destroy`, and `ending` while cleanups run. */
  #state: 'unwatched' | 'alive' | 'paused' | 'ending' | 'ended' = 'unwatched';

  constructor(adapter: EngineAdapter<object>, object: object) {
    this.#adapter = adapter;
    this.#object = object;
  }

  /** Keeps the object's handlers from running while the engine takes it apart, until `_end`. */
  _pause(): void {
    if (this.#state !== 'alive') return;
    this.#state = 'paused';
    for (const { _bag: bag } of this.#entries)
      if (bag) callAndReport(disableWholeSubtree, undefined, bag);
  }

  /** Disposes each bag, and then ends the object's lifetime on each bus. It never throws. */
  _end(): void {
    if (this.#state === 'ending' || this.#state === 'ended') return;
    this.#state = 'ending';
    for (const { _bag: bag } of this.#entries) if (bag) callAndReport(bag.dispose, bag);
    for (const { _bus: bus } of this.#entries) {
      callAndReport(endLifetime, undefined, bus.deref(), this.#object);
    }
    this.#state = 'ended';
  }

  /** Returns the object's bag on a bus, and creates it if needed. A dead object's bag is disposed. */
  _bagOn(bus: EventBus, parent: Parent): SubscriptionBag {
    const destroyed = this.#adapter._isDestroyed(this.#object);
    if (!destroyed) this.#begin();
    const busRef = weakRefTo(bus);
    const known = this.#entries.find((entry) => entry._bus === busRef);
    const alive = this.#state === 'alive' && !destroyed;
    if (known?._bag && !(alive && known._bag.disposed)) return known._bag;

    const bag = alive ? this.#adapter._makeBag(this.#object, parent) : bus.bag(this.#object);
    const entry = known ?? this.#addEntry(busRef);
    entry._bag = bag;
    if (!alive) bag.dispose();
    return bag.add(() => {
      // A disposed bag would keep its bus alive.
      if (entry._bag === bag && this.#state === 'alive') entry._bag = undefined;
    });
  }

  /** Starts to track a new object, or a reusable one that has ended. */
  #begin(): void {
    if (this.#state === 'unwatched') this.#adapter._watch(this.#object, this);
    else if (this.#state !== 'ended' || !this.#adapter._isReusable) return;
    this.#state = 'alive';
    this.#entries = [];
  }

  /** Also removes the entries of buses that have been garbage collected. */
  #addEntry(busRef: WeakRef<EventBus>): BusEntry {
    const entry: BusEntry = { _bus: busRef, _bag: undefined };
    this.#entries = [...this.#entries.filter((other) => other._bus.deref()), entry];
    return entry;
  }
}

const trackedObjects = new WeakMap<object, TrackedObject>();

/** Returns the one bag that an object has on the parent's bus. */
export function bagOf<Of extends object, Owner extends Of>(
  adapter: EngineAdapter<Of>,
  object: Owner,
  parent: Parent,
): SubscriptionBag<Owner> {
  const bus = busOf(parent);
  const tracked = trackedObjects.get(object) ?? new TrackedObject(adapter, object);
  trackedObjects.set(object, tracked);
  return tracked._bagOn(bus, parent) as SubscriptionBag<Owner>;
}
