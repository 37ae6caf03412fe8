/** What every `bagFor` does. An engine's binding only says when its object dies. */
import { busOf } from '../core/internal/bindings.js';
import { Destroyed, type EventBus, type Subscribable, SubscriptionBag } from '../index.js';
import { callAndReport } from './report.js';

export type Parent = Subscribable | SubscriptionBag;

/** How an engine treats one kind of object. */
export interface EngineAdapter<Of extends object> {
  /** Called once for each object, to have the engine's destruction of it end its life. */
  _watch(object: Of, tracked: TrackedObject): void;
  _isDestroyed(object: Of): boolean;
  /** Whether the engine may use an object again once its life has ended. */
  readonly _isReusable: boolean;
  /** Makes the bag of a living object. */
  _makeBag(object: Of, parent: Parent): SubscriptionBag;
}

/** An object's place on one bus. It outlasts a disposed bag, as `Destroyed` is still owed. */
interface BusEntry {
  /** Weak, so that a pooled object does not keep every bus that it was ever on. */
  readonly _bus: WeakRef<EventBus>;
  _bag: SubscriptionBag | undefined;
}

export const createBag = (owner: object, parent: Parent): SubscriptionBag =>
  parent instanceof SubscriptionBag ? parent.child(owner) : parent.bag(owner);

/** One of an engine's objects, with its bag on each bus. */
export class TrackedObject {
  readonly #adapter: EngineAdapter<object>;
  readonly #object: object;
  #entries: BusEntry[] = [];
  #state: 'unwatched' | 'alive' | 'dying' | 'ending' | 'over' = 'unwatched';

  constructor(adapter: EngineAdapter<object>, object: object) {
    this.#adapter = adapter;
    this.#object = object;
  }

  /** Keeps its handlers from running, from now until `_end`. */
  _pause(): void {
    if (this.#state !== 'alive') return;
    this.#state = 'dying';
    for (const { _bag: bag } of this.#entries) callAndReport(() => bag?.disable());
  }

  /** Disposes each bag, emits `Destroyed` and drops the object as a target. It never throws. */
  _end(): void {
    if (this.#state === 'ending' || this.#state === 'over') return;
    this.#state = 'ending';
    for (const { _bag: bag } of this.#entries) callAndReport(() => bag?.dispose());
    for (const entry of this.#entries) {
      const bus = entry._bus.deref();
      callAndReport(() => bus?.emit(new Destroyed(this.#object)));
      callAndReport(() => bus?.dropTarget(this.#object));
    }
    this.#state = 'over';
  }

  _bagOn(bus: EventBus, parent: Parent): SubscriptionBag {
    const destroyed = this.#adapter._isDestroyed(this.#object);
    if (!destroyed) this.#begin();
    const known = this.#entries.find((entry) => entry._bus.deref() === bus);
    const alive = this.#state === 'alive' && !destroyed;
    if (known?._bag && !(alive && known._bag.disposed)) return known._bag;

    const bag = alive ? this.#adapter._makeBag(this.#object, parent) : bus.bag(this.#object);
    const entry = known ?? this.#join(bus);
    entry._bag = bag;
    if (!alive) bag.dispose();
    return bag.add(() => {
      if (entry._bag === bag && this.#state === 'alive') entry._bag = undefined;
    });
  }

  /** Begins its first life, or the next if that is over and it can have another. */
  #begin(): void {
    if (this.#state === 'unwatched') this.#adapter._watch(this.#object, this);
    else if (this.#state !== 'over' || !this.#adapter._isReusable) return;
    this.#state = 'alive';
    this.#entries = [];
  }

  #join(bus: EventBus): BusEntry {
    const entry: BusEntry = { _bus: new WeakRef(bus), _bag: undefined };
    this.#entries = [...this.#entries.filter((other) => other._bus.deref()), entry];
    return entry;
  }
}

const trackedObjects = new WeakMap<object, TrackedObject>();

/** The one bag that an object has on a bus. */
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
