/**
 * What Knell knows about one object of a game engine. Games create and destroy sprites on every
 * frame, so this code allocates as little as it can for each sprite.
 */

import {
  beginLifetime,
  disposeBag,
  ENDING,
  ENGINE_PAUSED,
  setReason,
  TargetEntry,
} from '../core/internal/bindings.js';
import {
  BagState,
  type BusState,
  extrasOf,
  operateInCallback,
  stateOfBag,
} from '../core/internal/resources.js';
import { Destroyed, type EventBus, type SubscriptionBag } from '../index.js';

/** How a game engine treats its objects. `defineEngine` takes one of these. */
export interface EngineAdapter<Of extends object> {
  /**
   * Called once for each object, when it gets its first bag. This method must arrange for the
   * `Engine` to be told when the object changes or is destroyed.
   *
   * @param object - The object.
   */
  watch(object: Of): void;
  /**
   * A destroyed object gets a disposed bag.
   *
   * @param object - The object.
   * @returns Whether the engine has destroyed it.
   */
  isDestroyed(object: Of): boolean;
  /**
   * Without this method, no object is reusable.
   *
   * @param object - The object.
   * @returns Whether it can get a new bag after `endDestroy`, as a restarted scene does.
   */
  isReusable?(object: Of): boolean;
  /**
   * The object's bag is paused while this is true. Call `update` when it changes.
   *
   * @param object - The object.
   * @returns Whether the engine has paused it, as Phaser pauses a scene.
   */
  isPaused?(object: Of): boolean;
  /**
   * The object's bag becomes a child of its scene's bag, unless the user gives it a parent.
   *
   * @param object - The object.
   * @returns The scene that it was created in, if the engine has such a thing.
   */
  sceneOf?(object: Of): Of | undefined;
  /**
   * Set this to `false` if the objects have so many fields that one more makes them slow, as V8
   * turns some Phaser sprites into dictionaries. Knell then keeps its data in a `WeakMap`.
   */
  readonly canAddFields?: boolean | undefined;
}

/** The lifetime of an engine's object. It begins only in order to end (see `_endDestroy`). */
const OBJECT_LIFETIME = { _renewable: false, _event: Destroyed };

/**
 * An object's bag on one bus. A pool may dispose the bag while the object lives on. The entry then
 * stays, because that bus must still emit `Destroyed` when the object is destroyed.
 */
class BusEntry {
  /** The reference is weak, so that a pooled object does not keep every bus that it was ever on. */
  readonly _state: WeakRef<BusState>;
  _bag: SubscriptionBag | undefined;
  readonly #tracked: TrackedObject;

  constructor(tracked: TrackedObject, state: WeakRef<BusState>) {
    this.#tracked = tracked;
    this._state = state;
  }

  /** A bag that the user has moved no longer follows the engine's pause. */
  _onMovedByUser(): void {
    const bag = this._bag!;
    bag._extras!._engineLink = undefined;
    setReason(stateOfBag(bag), bag, ENGINE_PAUSED, false);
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

/** @internal An object of an engine that `bagFor` has seen, with its bag on each bus. */
export class TrackedObject {
  readonly #object: object;
  readonly #adapter: EngineAdapter<object>;
  #entries = NO_ENTRIES;
  /**
   * The phase is `paused` from the start of the engine's `destroy`, and `ending` while cleanups
   * run.
   */
  #phase: 'unwatched' | 'alive' | 'paused' | 'ending' | 'ended' = 'unwatched';

  constructor(adapter: EngineAdapter<object>, object: object) {
    this.#adapter = adapter;
    this.#object = object;
  }

  get _isAlive(): boolean {
    return this.#phase === 'alive';
  }

  _update(): void {
    this.#setReason(ENGINE_PAUSED, this.#adapter.isPaused?.(this.#object) === true);
  }

  _beginDestroy(): void {
    if (!this._isAlive) return;
    this.#phase = 'paused';
    this.#setReason(ENDING, true);
  }

  /**
   * Disposes each bag, and then ends a lifetime for the object on each bus. The object's own bag
   * cannot be that lifetime, because a pool may dispose it while the object lives on.
   */
  _endDestroy(): void {
    if (this.#phase === 'ending' || this.#phase === 'ended') return;
    this.#phase = 'ending';
    for (const { _bag: bag } of this.#entries)
      if (bag) operateInCallback(stateOfBag(bag), () => disposeBag(stateOfBag(bag), bag));
    for (const entry of this.#entries) {
      // A `WeakRef` is slow to read, so the bag's reference is used where there is one.
      const state = entry._bag ? stateOfBag(entry._bag) : entry._state.deref();
      if (!state) continue;
      const lifetime = new BagState(state, this.#object);
      beginLifetime(state, lifetime, OBJECT_LIFETIME);
      operateInCallback(state, () => disposeBag(state, lifetime));
    }
    this.#phase = 'ended';
  }

  /**
   * Returns the object's bag on a bus, and creates the bag if needed. A destroyed object gets a
   * disposed bag.
   */
  _bagOn(state: BusState, parent: SubscriptionBag | undefined): SubscriptionBag {
    const destroyed = this.#adapter.isDestroyed(this.#object);
    if (!destroyed) this.#begin();
    const stateRef = weakRefTo(state);
    const known = this.#entryFor(stateRef);
    const alive = this._isAlive && !destroyed;
    if (known?._bag && !(alive && known._bag.disposed)) return known._bag;

    const parentBag = alive ? (parent ?? this.#bagOfScene(state)) : undefined;
    const bag = parentBag?.child(this.#object) ?? (state._bus as EventBus).bag(this.#object);
    const entry = known ?? this.#addEntry(stateRef);
    entry._bag = bag;
    if (!alive) bag.dispose();
    else extrasOf(bag)._engineLink = entry;
    if (this.#adapter.isPaused) this._update();
    return bag.add(entry);
  }

  #bagOfScene(state: BusState): SubscriptionBag | undefined {
    const scene = this.#adapter.sceneOf?.(this.#object);
    return scene && track(this.#adapter, scene)._bagOn(state, undefined);
  }

  #setReason(reason: number, has: boolean): void {
    for (const { _bag: bag } of this.#entries) {
      if (!bag || ((bag._ownReasons & reason) !== 0) === has) continue;
      if (reason === ENGINE_PAUSED && !bag._extras?._engineLink) continue;
      const state = stateOfBag(bag);
      operateInCallback(state, () => setReason(state, bag, reason, has));
    }
  }

  /** Starts to track a new object, or a reusable one that has ended. */
  #begin(): void {
    if (this.#phase === 'unwatched') this.#adapter.watch(this.#object);
    else if (this.#phase !== 'ended' || !this.#adapter.isReusable?.(this.#object)) return;
    this.#phase = 'alive';
    this.#entries = NO_ENTRIES;
  }

  #entryFor(stateRef: WeakRef<BusState>): BusEntry | undefined {
    for (const entry of this.#entries) if (entry._state === stateRef) return entry;
    return undefined;
  }

  /** Also removes the entries of buses that have been garbage collected. */
  #addEntry(stateRef: WeakRef<BusState>): BusEntry {
    const entry = new BusEntry(this, stateRef);
    const others = this.#entries;
    this.#entries =
      others === NO_ENTRIES ? [entry] : [...others.filter((other) => other._state.deref()), entry];
    return entry;
  }
}

const weakRefs = new WeakMap<BusState, WeakRef<BusState>>();

/** All objects on a bus share one `WeakRef` to it, because a `WeakRef` is slow to create. */
function weakRefTo(state: BusState): WeakRef<BusState> {
  let ref = weakRefs.get(state);
  if (ref === undefined) weakRefs.set(state, (ref = new WeakRef(state)));
  return ref;
}

/**
 * Embeds an object's `TrackedObject` and its target entry in the object, as private fields. Storing
 * the `TrackedObject` in a `WeakMap` took three times as long as storing it in a field, mostly in
 * the garbage collector. The embedded target entry makes a frame of 2,000 sprites 1.3 times as
 * fast.
 */
class EmbeddedFields extends TargetEntry {
  readonly #tracked: TrackedObject;

  constructor(object: object, tracked: TrackedObject) {
    super(object);
    this.#tracked = tracked;
  }

  static _trackedIn(object: object): TrackedObject | undefined {
    return #tracked in object ? object.#tracked : undefined;
  }
}

const trackedObjects = new WeakMap<object, TrackedObject>();

/** @internal */
export const trackedIn = (object: object): TrackedObject | undefined =>
  EmbeddedFields._trackedIn(object) ?? trackedObjects.get(object);

/** @internal */
export function track(adapter: EngineAdapter<object>, object: object): TrackedObject {
  const known = trackedIn(object);
  if (known) return known;
  const tracked = new TrackedObject(adapter, object);
  const canEmbed = adapter.canAddFields !== false && !TargetEntry._isEmbeddedIn(object);
  if (canEmbed) new EmbeddedFields(object, tracked);
  else trackedObjects.set(object, tracked);
  return tracked;
}
