import { Channel, PriorityBucket } from './channel.js';
import { BAG, BUCKET, HANDLER, NEXT, NONE, OWNER, TARGET, VERSION } from './layout.js';
import { Rows } from './rows.js';
import { TargetIndex } from './target-index.js';
import type { AnyHandler, Row, RowRef, StoredBag, StoreProbe } from './types.js';

/**
 * Who listens to what, on one bus. Each subscription is a row (see `layout.ts`), found three ways:
 *
 *   class ──▶ Channel ──▶ [ Lane, Lane, … ]     its bases' lanes too, in delivery order
 *                            └─ slots  [ a │ · │ c │ d ]     active and untargeted; · is a hole
 *
 *   target ─▶ f ⇄ g ⇄ h       a ring for each lane: paused rows first, then the oldest active
 *             └─▶ i
 *
 *   holder ─▶ a ⇄ f ⇄ b       a ring in the order that they were made
 *
 * What runs for every subscription has three habits, together worth a fifth of its time. It compares
 * with `undefined` or `true`, as V8 spends ten instructions on a field's truthiness. It leaves rare
 * work to another function, so as to be inlined. And it uses `declare` for a field that a
 * constructor sets, as one that starts out `undefined` has its shape checked at every read.
 */
export class Store {
  readonly _rows = new Rows();
  readonly _targets = new TargetIndex();

  readonly _root = new Channel();
  readonly _channels = new Map<unknown, Channel>();
  /** That of the latest emit, which spares a run of one class the lookup. At first, no event's. */
  _lastChannel = new Channel(Channel);

  /** The lane of the rows that hear no event, and only pause and end with their holder. */
  readonly _resourceBucket = new PriorityBucket(1, new Channel(), 0, false);
  /** The same for resources that also end when a target is dropped. */
  readonly _targetedResourceBucket = new PriorityBucket(2, new Channel(), 0, true);
  /** Every bucket, indexed by its id. */
  readonly _buckets: (PriorityBucket | undefined)[] = [
    undefined,
    this._resourceBucket,
    this._targetedResourceBucket,
  ];
  readonly _freeBucketIds: number[] = [];

  /** Ticks when a subscription becomes active, which takes the new value as its stamp. */
  _version = 1;
  /** How many times it has ticked, less what it reads: `pack` winds it back. */
  _versionOffset = -1;
  /** Active subscriptions. */
  _count = 0;
  /** Whether an observed class may have gained its first subscription or lost its last. */
  _observedCountChanged = false;
  /** Whether `pack` has work to do. */
  _needsCompaction = false;

  /** The stand-ins under which the owners of weak bags are filed as targets. */
  _weakKeys: WeakMap<object, WeakRef<object>> | undefined;
  _probe: StoreProbe | undefined;
}

export const bucketAt = (store: Store, row: Row): PriorityBucket =>
  store._buckets[store._rows._int(row, BUCKET)]!;

export const bagAt = (store: Store, row: Row): StoredBag => store._rows._ref(row, BAG) as StoredBag;

export const isActive = (store: Store, row: Row): boolean => store._rows._int(row, VERSION) !== 0;

/** Whether a row has been active since the clock read `moment`. One reused since then has not. */
export function isActiveSince(store: Store, row: Row, startVersion: number): boolean {
  const version = store._rows._int(row, VERSION);
  return version !== 0 && version <= startVersion;
}

/** A row's ticket if it has one, and else its handler. */
export const handlerOrRefAt = (store: Store, row: Row): AnyHandler | RowRef =>
  store._rows._ref(row, HANDLER) as AnyHandler | RowRef;

export function handlerAt(store: Store, row: Row): AnyHandler {
  const entry = handlerOrRefAt(store, row);
  return typeof entry === 'function' ? entry : entry._handler;
}

export const ownerAt = (store: Store, row: Row): unknown =>
  bucketAt(store, row)._targeted ? store._rows._ref(row, OWNER) : bagAt(store, row)._owner;

/** What a row's target is filed under, or `undefined` if it has none. */
export const keyAt = (store: Store, row: Row): unknown =>
  bucketAt(store, row)._targeted ? store._rows._ref(row, TARGET) : undefined;

/** What a target is filed under: itself, unless it owns a weak bag. */
export const keyOf = (store: Store, target: unknown): unknown =>
  store._weakKeys?.get(target as object) ?? target;

/** The holder's next row, or `NONE` after its last. */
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
