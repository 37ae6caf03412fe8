/** What every `bagFor` does. An engine's binding only says when its object dies. */
import { busOf } from '../core/internal/bindings.js';
import { Destroyed, type EventBus, type Subscribable, SubscriptionBag } from '../index.js';
import { reporting } from './report.js';

export type Parent = Subscribable | SubscriptionBag;

/** How an engine treats one kind of object. */
export interface Kind<Of extends object> {
  /** Called once for each object, to have the engine's destruction of it end its life. */
  _watch(object: Of, life: Life): void;
  _isDestroyed(object: Of): boolean;
  /** Whether the engine may use an object again once its life has ended. */
  readonly _isReused: boolean;
  /** Makes the bag of a living object. */
  _makeBag(object: Of, parent: Parent): SubscriptionBag;
}

/** An object's place on one bus. It outlasts a disposed bag, as `Destroyed` is still owed. */
interface Place {
  /** Weak, so that a pooled object does not keep every bus that it was ever on. */
  readonly _bus: WeakRef<EventBus>;
  _bag: SubscriptionBag | undefined;
}

export const bagUnder = (owner: object, parent: Parent): SubscriptionBag =>
  parent instanceof SubscriptionBag ? parent.child(owner) : parent.bag(owner);

/** One of an engine's objects, with its bag on each bus. */
export class Life {
  readonly #kind: Kind<object>;
  readonly #object: object;
  #places: Place[] = [];
  #state: 'unwatched' | 'alive' | 'dying' | 'ending' | 'over' = 'unwatched';

  constructor(kind: Kind<object>, object: object) {
    this.#kind = kind;
    this.#object = object;
  }

  /** Keeps its handlers from running, from now until `_end`. */
  _silence(): void {
    if (this.#state !== 'alive') return;
    this.#state = 'dying';
    for (const { _bag: bag } of this.#places) reporting(() => bag?.disable());
  }

  /** Disposes each bag, emits `Destroyed` and drops the object as a target. It never throws. */
  _end(): void {
    if (this.#state === 'ending' || this.#state === 'over') return;
    this.#state = 'ending';
    for (const { _bag: bag } of this.#places) reporting(() => bag?.dispose());
    for (const place of this.#places) {
      const bus = place._bus.deref();
      reporting(() => bus?.emit(new Destroyed(this.#object)));
      reporting(() => bus?.dropTarget(this.#object));
    }
    this.#state = 'over';
  }

  _bagOn(bus: EventBus, parent: Parent): SubscriptionBag {
    const destroyed = this.#kind._isDestroyed(this.#object);
    if (!destroyed) this.#begin();
    const known = this.#places.find((place) => place._bus.deref() === bus);
    const alive = this.#state === 'alive' && !destroyed;
    if (known?._bag && !(alive && known._bag.disposed)) return known._bag;

    const bag = alive ? this.#kind._makeBag(this.#object, parent) : bus.bag(this.#object);
    const place = known ?? this.#join(bus);
    place._bag = bag;
    if (!alive) bag.dispose();
    return bag.add(() => {
      if (place._bag === bag && this.#state === 'alive') place._bag = undefined;
    });
  }

  /** Begins its first life, or the next if that is over and it can have another. */
  #begin(): void {
    if (this.#state === 'unwatched') this.#kind._watch(this.#object, this);
    else if (this.#state !== 'over' || !this.#kind._isReused) return;
    this.#state = 'alive';
    this.#places = [];
  }

  #join(bus: EventBus): Place {
    const place: Place = { _bus: new WeakRef(bus), _bag: undefined };
    this.#places = [...this.#places.filter((other) => other._bus.deref()), place];
    return place;
  }
}

const lives = new WeakMap<object, Life>();

/** The one bag that an object has on a bus. */
export function bagOf<Of extends object, Owner extends Of>(
  kind: Kind<Of>,
  object: Owner,
  parent: Parent,
): SubscriptionBag<Owner> {
  const bus = busOf(parent);
  const life = lives.get(object) ?? new Life(kind, object);
  lives.set(object, life);
  return life._bagOn(bus, parent) as SubscriptionBag<Owner>;
}
