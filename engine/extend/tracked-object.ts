/**
 * What Knell knows about one object of a game engine, on all buses and on each one. Games create
 * and destroy sprites on every frame, so this code allocates as little as it can for each sprite.
 */

import {
  beginLifetime,
  DISABLED,
  disposeBag,
  ENDING,
  ENGINE_PAUSED,
  type EngineLink,
  LEFT,
  moveBag,
  OFF_STAGE,
  type Parking,
  PAUSED,
  setReason,
  TargetEntry,
} from '../core/internal/bindings.js';
import {
  auditing,
  BagState,
  beginOperation,
  type BusState,
  defer,
  extrasOf,
  handleError,
  operateInCallback,
  stateOfBag,
  takeCollected,
} from '../core/internal/resources.js';
import { Destroyed, type EventBus, type SubscriptionBag } from '../index.js';
import { type NodeOwner, TreeNode } from './display-tree.js';
import type { EngineAdapter } from './engine-adapter.js';

/** What a tracked object needs from its engine. */
export interface EngineState {
  readonly _adapter: EngineAdapter<object>;
  /** The stages of each connected bus. */
  readonly _stages: ReadonlyMap<BusState, unknown>;
}

/** A tween that follows an object, as that object sees it. */
export interface Follower {
  readonly _isOver: boolean;
  /** Called when the object's bag or its place in the tree has changed. It runs no user code. */
  _updateSoon(state: BusState, changed: TrackedObject): void;
  _onDestroyed(tracked: TrackedObject): void;
}

/** The lifetime of an engine's object. It begins only in order to end (see `_endDestroy`). */
const OBJECT_LIFETIME = { _renewable: false, _event: Destroyed };

/** The parking of each bus that has been connected. */
export const parkings = new WeakMap<BusState, Parking>();

/** The speed of an object's animations and tweens: 0 in a pause, and otherwise its time scale. */
export const rateOfBag = (bag: BagState): number =>
  (bag._reasons & (DISABLED | PAUSED)) === 0 ? bag._timeScale._value : 0;

/**
 * An object's bag on one bus. A pool may dispose the bag while the object lives on. The entry then
 * stays, because that bus must still emit `Destroyed` when the object is destroyed.
 */
export class BusEntry implements EngineLink, NodeOwner {
  readonly _tracked: TrackedObject;
  /** The reference is weak, so that a pooled object does not keep every bus that it was ever on. */
  readonly _stateRef: WeakRef<BusState>;
  _bag: SubscriptionBag | undefined;
  /** The object's node, if the bus has been connected. */
  _node: TreeNode | undefined;
  /** Whether the user has asked for the bag. Only then does the bus emit `Destroyed`. */
  _isAnnounced = false;
  /**
   * Who has decided the bag's parent: nobody yet, a `bagFor` that left it to the engine, a `bagFor`
   * with a parent bag, or `moveTo`.
   */
  #decidedBy: 'nobody' | 'engine' | 'bagFor' | 'moveTo' = 'nobody';
  #rate = 1;
  /** The bag, if the parking has been told of it. Most bags never need that lookup. */
  #offStageBag: SubscriptionBag | undefined;

  constructor(tracked: TrackedObject, stateRef: WeakRef<BusState>) {
    this._tracked = tracked;
    this._stateRef = stateRef;
  }

  get _followsTree(): boolean {
    return this.#decidedBy === 'nobody' || this.#decidedBy === 'engine';
  }

  /** A `WeakRef` is slow to read, so the bag's reference is used where there is one. */
  get _state(): BusState | undefined {
    return this._bag ? stateOfBag(this._bag) : this._stateRef.deref();
  }

  /** Implements `bagFor`. The first call for each bag decides its parent. */
  _claim(state: BusState, parent: SubscriptionBag | undefined): SubscriptionBag {
    const isFirstCall = this.#decidedBy === 'nobody' || this.#needsBag;
    this._sync(state);
    if (parent && isFirstCall) {
      this._isAnnounced = true;
      if (this.#needsBag) return this.#createBag(state, parent);
      const implicit = this._bag!;
      moveBag(state, implicit, parent);
      if (!implicit._disposed) this.#takeOutOfTree(state, 'bagFor');
      return implicit;
    }
    const bag = this._ensureBag(state);
    if (parent && parent !== bag._parent && !bag._disposed)
      auditing._hooks?._onParentIgnored(this._tracked._object);
    if (this.#decidedBy === 'nobody') this.#decidedBy = 'engine';
    this._isAnnounced = true;
    return bag;
  }

  _ensureBag(state: BusState): SubscriptionBag {
    return this.#needsBag ? this.#createBag(state, undefined) : this._bag!;
  }

  /** Reads the object's parent, activity and pause from the engine, and applies them to the bag. */
  _sync(state: BusState): void {
    const tracked = this._tracked;
    const { _object: object, _engine: engine } = tracked;
    const adapter = engine._adapter;
    if (!tracked._isAlive || (tracked._moves > 0 && this._node)) return;
    if (engine._stages.has(state)) {
      const parentObject = adapter.parentOf(object);
      const parent = parentObject ? track(engine, parentObject)._entryOn(state) : undefined;
      // The ancestors come first, in case the engine has moved one of them and not said so yet.
      parent?._sync(state);
      this._ensureNode()._update(
        state,
        parent?._ensureNode(),
        adapter.isActive?.(object) === false,
      );
    } else if (this._node?._isInTree) {
      this._node._reset(state);
      if (this._bag && this._followsTree) moveBag(state, this._bag, this.#bagOfScene(state));
    }
    this.#syncPause(state);
  }

  _ensureNode(): TreeNode {
    return (this._node ??= new TreeNode(this));
  }

  _leftWith(reason: number): object {
    let node = this._node!;
    while (node._parent && (node._parent._reasons & reason) !== 0) node = node._parent;
    return (node._owner as BusEntry)._tracked._object;
  }

  _onMovedByUser(): void {
    this.#takeOutOfTree(stateOfBag(this._bag!), 'moveTo');
  }

  _onChange(state: BusState): void {
    if (!this._node) return;
    const bag = this._bag;
    this.#setParking(state, bag !== undefined && (bag._reasons & OFF_STAGE) !== 0);
    this._onTreeChange(state);
  }

  _onTreeChange(state: BusState): void {
    const { _object: object, _engine: engine } = this._tracked;
    this._tracked._updateFollowers(state);
    let rate = this._bag ? rateOfBag(this._bag) : 1;
    if (rate !== 1 && !engine._stages.has(state)) rate = 1;
    if (rate === this.#rate) return;
    this.#rate = rate;
    defer(state, () => engine._adapter.onRateChange?.(object));
  }

  /** The entry drops its reference to the bag, because that reference would keep the bus alive. */
  _onDisposed(state: BusState): void {
    // A cleanup may have asked for the next bag.
    if (!this._bag?._disposed) return;
    this.#setParking(state, false);
    if (!this._tracked._isAlive) return;
    this._bag = undefined;
    this.#decidedBy = 'nobody';
    this._onChange(state);
  }

  #setParking(state: BusState, isOffStage: boolean): void {
    if (isOffStage) parkings.get(state)!._parkSoon((this.#offStageBag = this._bag!));
    else if (this.#offStageBag) {
      parkings.get(state)!._cancel(this.#offStageBag);
      this.#offStageBag = undefined;
    }
  }

  get #needsBag(): boolean {
    return this._bag === undefined || (this._bag._disposed && this._tracked._isUsable);
  }

  /** A destroyed object gets a disposed bag. */
  #createBag(state: BusState, given: SubscriptionBag | undefined): SubscriptionBag {
    const { _object: object, _isUsable: isUsable } = this._tracked;
    const parent = isUsable ? (given ?? this.#bagOfParent(state)) : undefined;
    const bag = parent?.child(object) ?? (state._bus as EventBus).bag(object);
    this._bag = bag;
    this.#decidedBy = given ? 'bagFor' : 'nobody';
    if (!isUsable) bag.dispose();
    if (bag._disposed) return bag;
    extrasOf(bag)._engineLink = this;
    if (this._node?._reasons && !given) setReason(state, bag, this._node._reasons, true);
    this.#syncPause(state);
    this._onChange(state);
    return bag;
  }

  #bagOfParent(state: BusState): SubscriptionBag | undefined {
    return this._node?._isInTree
      ? this._node._parent?._owner._ensureBag(state)
      : this.#bagOfScene(state);
  }

  #bagOfScene(state: BusState): SubscriptionBag | undefined {
    const { _object: object, _engine: engine } = this._tracked;
    const scene = engine._adapter.sceneOf?.(object);
    return scene && track(engine, scene)._entryOn(state)._claim(state, undefined);
  }

  /** A bag that the user has moved does not follow the engine's pause. */
  #syncPause(state: BusState): void {
    const { _object: object, _engine: engine } = this._tracked;
    if (!this._bag || !engine._adapter.isPaused) return;
    const isPaused = this.#decidedBy !== 'moveTo' && engine._adapter.isPaused(object);
    setReason(state, this._bag, ENGINE_PAUSED, isPaused);
  }

  #takeOutOfTree(state: BusState, by: 'bagFor' | 'moveTo'): void {
    this.#decidedBy = by;
    setReason(state, this._bag!, LEFT, false);
    this.#syncPause(state);
  }
}

const NO_ENTRIES: readonly BusEntry[] = [];

/** An object of an engine that has a bag, or has a descendant with one. */
export class TrackedObject {
  readonly _object: object;
  readonly _engine: EngineState;
  _entries = NO_ENTRIES;
  /** How many calls of the engine are moving the object. Its parent is not read meanwhile. */
  _moves = 0;
  /**
   * The tweens that follow the object. The references are weak, because Knell is not told when a
   * tween finishes, and a finished tween must not keep its other targets or its callbacks alive.
   */
  #followers: WeakRef<Follower>[] | undefined;
  #followerLimit = 2;
  /** The followers that their library no longer keeps alive, while the object is off stage. */
  _detachedFollowers: Set<Follower> | undefined;
  /**
   * The phase is `paused` from the start of the engine's `destroy`, and `ending` while cleanups
   * run.
   */
  #phase: 'unwatched' | 'alive' | 'paused' | 'ending' | 'ended' = 'unwatched';

  constructor(engine: EngineState, object: object) {
    this._engine = engine;
    this._object = object;
  }

  get _isAlive(): boolean {
    return this.#phase === 'alive';
  }

  /** Whether the object can have a bag that is not disposed. */
  get _isUsable(): boolean {
    return this._isAlive && !this._engine._adapter.isDestroyed(this._object);
  }

  /** Starts to watch the object if it is new or is being reused, and returns `_isUsable`. */
  _ensureWatched(): boolean {
    if (!this._isAlive) this.#begin();
    return this._isUsable;
  }

  _findEntry(state: BusState): BusEntry | undefined {
    if (this._entries === NO_ENTRIES) return undefined;
    const stateRef = weakRefTo(state);
    for (const entry of this._entries) if (entry._stateRef === stateRef) return entry;
    return undefined;
  }

  /** Returns the object's entry for a bus, and creates it if needed. */
  _entryOn(state: BusState): BusEntry {
    auditing._hooks?._onBus(state._bus);
    if (!this._isAlive) this.#begin();
    const known = this._findEntry(state);
    if (known) return known;
    const others = this._entries;
    const entry = new BusEntry(this, weakRefTo(state));
    // This also removes the entries of buses that have been garbage collected.
    this._entries =
      others === NO_ENTRIES ? [entry] : [...others.filter((each) => each._stateRef.deref()), entry];
    return entry;
  }

  _update(): void {
    if (!this._isAlive || this._moves > 0) return;
    for (const entry of this._entries) {
      const state = entry._state;
      if (state) operateInCallback(state, () => entry._sync(state));
    }
  }

  _beginDestroy(): void {
    if (!this._isAlive) return;
    this.#phase = 'paused';
    this.#releaseFollowers();
    for (const { _bag: bag } of this._entries) {
      if (!bag) continue;
      const state = stateOfBag(bag);
      operateInCallback(state, () => setReason(state, bag, ENDING, true));
    }
  }

  /**
   * Disposes each bag, and then ends a lifetime for the object on each bus. The object's own bag
   * cannot be that lifetime, because a pool may dispose it while the object lives on.
   */
  _endDestroy(): void {
    if (this.#phase === 'ending' || this.#phase === 'ended') return;
    this.#phase = 'ending';
    this.#releaseFollowers();
    for (const { _bag: bag, _node: node } of this._entries) {
      node?._link(undefined);
      if (bag) this.#dispose(stateOfBag(bag), bag);
    }
    for (const entry of this._entries) {
      const state = entry._isAnnounced && entry._state;
      if (!state) continue;
      const lifetime = new BagState(state, this._object);
      beginLifetime(state, lifetime, OBJECT_LIFETIME);
      operateInCallback(state, () => disposeBag(state, lifetime));
    }
    this.#phase = 'ended';
  }

  /** Also forgets the followers that are over, each time that the list has doubled. */
  _addFollower(follower: WeakRef<Follower>): void {
    if (this.#followers && this.#followers.length >= this.#followerLimit) {
      this.#followers = this.#followers.filter((each) => each.deref()?._isOver === false);
      this.#followerLimit = this.#followers.length * 2 + 2;
    }
    (this.#followers ??= []).push(follower);
  }

  _liveFollowers(): Follower[] {
    return this.#followers?.map((each) => each.deref()).filter((each) => each !== undefined) ?? [];
  }

  _updateFollowers(state: BusState): void {
    if (!this.#followers) return;
    for (const follower of this.#followers) follower.deref()?._updateSoon(state, this);
  }

  #releaseFollowers(): void {
    if (!this.#followers) return;
    const followers = this._liveFollowers();
    this.#followers = undefined;
    for (const follower of followers) follower._onDestroyed(this);
  }

  /** The engine called this, and not the user, so the errors of the cleanups go to `onError`. */
  #dispose(state: BusState, bag: SubscriptionBag): void {
    operateInCallback(state, () => {
      const operation = beginOperation();
      disposeBag(state, bag);
      for (const error of takeCollected(operation))
        handleError(state, error, new Destroyed(this._object), bag.dispose, this._object);
    });
  }

  /** Starts to track a new object, or a reusable one that has ended. */
  #begin(): void {
    const adapter = this._engine._adapter;
    if (adapter.isDestroyed(this._object)) return;
    if (this.#phase === 'unwatched') adapter.watch(this._object);
    else if (this.#phase !== 'ended' || !adapter.isReusable?.(this._object)) return;
    this.#phase = 'alive';
    this._entries = NO_ENTRIES;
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

/** Looking for a private field that is missing is slow, so it is skipped if no object can have it. */
export const trackedIn = (engine: EngineState, object: object): TrackedObject | undefined =>
  (engine._adapter.canAddFields === false ? undefined : EmbeddedFields._trackedIn(object)) ??
  trackedObjects.get(object);

export function track(engine: EngineState, object: object): TrackedObject {
  const known = trackedIn(engine, object);
  if (known) return known;
  const tracked = new TrackedObject(engine, object);
  const canEmbed = engine._adapter.canAddFields !== false && !TargetEntry._isEmbeddedIn(object);
  if (canEmbed) new EmbeddedFields(object, tracked);
  else trackedObjects.set(object, tracked);
  return tracked;
}
