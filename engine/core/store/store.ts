import { Channel, PriorityBucket } from './channel.js';
import { BAG, BUCKET, HANDLER, NEXT, NONE, OWNER, TARGET, VERSION } from './layout.js';
import { Rows } from './rows.js';
import { TargetIndex } from './target-index.js';
import type { AnyHandler, Row, RowRef, StoredBag, StoreProbe } from './types.js';

/**
 * All the subscriptions of one bus. Each is a row (see `layout.ts`) that can be found in three
 * ways:
 *
 *    class ──▶ Channel ──▶ priority buckets, with those of its base classes, in delivery order
 *                             └─ slots  [ a │ · │ c │ d ]     active, untargeted rows; · is a hole
 *
 *    target ─▶ f ⇄ g ⇄ h       one circular list for each bucket
 *              └─▶ i
 *
 *    bag ────▶ a ⇄ f ⇄ b       one circular list, oldest first
 *
 * The code that runs for every subscription follows three rules, which together save a fifth of its
 * time. First, compare with `undefined` or `true`, because V8 needs ten instructions to test a
 * field's truthiness. Second, move rare work into another function, so that the rest is small
 * enough to inline. Third, use `declare` for a field that the constructor sets, because V8 checks
 * the shape of a field's value at every read if the field began as `undefined`.
 */
export class Store {
  readonly _rows = new Rows();
  readonly _targets = new TargetIndex();

  /** The channel that every event reaches. `onAny` subscribes to it. */
  readonly _root = new Channel();
  readonly _channels = new Map<unknown, Channel>();
  /**
   * Caches the channel of the last emitted class, to skip the map lookup when a class is emitted
   * repeatedly. It begins as a placeholder that matches no event.
   */
  _lastChannel = new Channel(Channel);

  /**
   * The bucket of resources, such as timers. They receive no event, but pause and end with their
   * bag.
   */
  readonly _resourceBucket = new PriorityBucket(1, new Channel(), 0, false);
  /** The bucket of resources that also end when their target is dropped. */
  readonly _targetedResourceBucket = new PriorityBucket(2, new Channel(), 0, true);
  /** Every bucket, indexed by its id. */
  readonly _buckets: (PriorityBucket | undefined)[] = [
    undefined,
    this._resourceBucket,
    this._targetedResourceBucket,
  ];
  readonly _freeBucketIds: number[] = [];

  /**
   * A counter that increases whenever a row becomes active. The row stores the new value. An emit
   * skips the rows whose version is newer than the store's version when the emit began.
   */
  _version = 1;
  /**
   * Adding this to `_version` gives the number of activations so far, even after `compactRows` has
   * reset the version.
   */
  _versionOffset = -1;
  /** The number of active subscriptions. */
  _count = 0;
  /**
   * Whether a class that `whileObserved` watches may have gained its first active subscription, or
   * lost its last one.
   */
  _observedCountChanged = false;
  /** Whether `compactRows` should run once no emit is in progress. */
  _needsCompaction = false;

  /**
   * Maps each owner of a weak bag to its `WeakRef`, which replaces the owner as a key in
   * `_targets`.
   */
  _weakKeys: WeakMap<object, WeakRef<object>> | undefined;
  _probe: StoreProbe | undefined;
}

export const bucketAt = (store: Store, row: Row): PriorityBucket =>
  store._buckets[store._rows._int(row, BUCKET)]!;

export const bagAt = (store: Store, row: Row): StoredBag => store._rows._ref(row, BAG) as StoredBag;

export const isActive = (store: Store, row: Row): boolean => store._rows._int(row, VERSION) !== 0;

/**
 * Whether a row has been active ever since the store had this version. A row number that was reused
 * in the meantime gives `false`.
 */
export function isActiveSince(store: Store, row: Row, startVersion: number): boolean {
  const version = store._rows._int(row, VERSION);
  return version !== 0 && version <= startVersion;
}

/** The row's `RowRef` if it has one, and otherwise its handler. */
export const handlerOrRefAt = (store: Store, row: Row): AnyHandler | RowRef =>
  store._rows._ref(row, HANDLER) as AnyHandler | RowRef;

export function handlerAt(store: Store, row: Row): AnyHandler {
  const entry = handlerOrRefAt(store, row);
  return typeof entry === 'function' ? entry : entry._handler;
}

export const ownerAt = (store: Store, row: Row): unknown =>
  bucketAt(store, row)._targeted ? store._rows._ref(row, OWNER) : bagAt(store, row)._owner;

/** The key of a row's target, or `undefined` if it has no target. */
export const keyAt = (store: Store, row: Row): unknown =>
  bucketAt(store, row)._targeted ? store._rows._ref(row, TARGET) : undefined;

/**
 * The key under which a target is indexed: the target itself, or the target's `WeakRef` if the
 * target owns a weak bag.
 */
export const keyOf = (store: Store, target: unknown): unknown =>
  store._weakKeys?.get(target as object) ?? target;

/** The bag's next row, or `NONE` after its last. */
export function nextOf(store: Store, bag: StoredBag, row: Row): Row {
  const next = store._rows._int(row, NEXT);
  return next === bag._firstRow ? NONE : next;
}

/** The rows of a bag, oldest first. */
export function rowsOfBag(store: Store, bag: StoredBag): Row[] {
  const rows = [];
  for (let row = bag._firstRow; row !== NONE; row = nextOf(store, bag, row)) rows.push(row);
  return rows;
}
