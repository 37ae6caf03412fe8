/**
 * Finds a subscription in its bag, to detect a duplicate or to implement `off`. A bag with few rows
 * is scanned, which is faster than any map. A bag with more rows gets an index.
 */
import { type Channel, holdsResources } from './channel.js';
import { NONE } from './layout.js';
import { bagAt, bucketAt, handlerAt, keyAt, nextOf, type Store } from './store.js';
import { TargetMap } from './target-map.js';
import type { Row, StoredBag } from './types.js';

export const SCAN_LIMIT = 16;

/** The subscriptions of one handler to one class: a single row, or several rows keyed by target. */
type IndexedRows = Row | TargetMap<Row>;

/**
 * A bag's rows, keyed by class and then by handler. The inner map is a `WeakMap`, which reuses the
 * space of a deleted key. A `Map` does not.
 */
type DuplicateIndex = Map<Channel, WeakMap<object, IndexedRows>>;

/** Compares two keys as a `Map` does. */
export const isSameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

const hasClassAndHandler = (store: Store, row: Row, channel: Channel, handler: Function): boolean =>
  handlerAt(store, row) === handler && bucketAt(store, row)._channel === channel;

const isScanned = (bag: StoredBag): boolean =>
  bag._duplicateIndex === undefined && bag._size <= SCAN_LIMIT;

/** Returns the bag's subscription with this class, handler and target, or `NONE`. */
export function findRow(
  store: Store,
  bag: StoredBag,
  channel: Channel,
  handler: Function,
  key: unknown,
): Row {
  if (!isScanned(bag)) return pickByTarget(store, lookUpInIndex(store, bag, channel, handler), key);
  for (let row = bag._firstRow; row !== NONE; row = nextOf(store, bag, row)) {
    if (hasClassAndHandler(store, row, channel, handler) && isSameKey(keyAt(store, row), key))
      return row;
  }
  return NONE;
}

/** Returns the bag's subscriptions with this class and handler, whatever their targets. */
export function findRows(store: Store, bag: StoredBag, channel: Channel, handler: Function): Row[] {
  if (!isScanned(bag)) {
    const indexed = lookUpInIndex(store, bag, channel, handler) ?? [];
    return indexed instanceof TargetMap ? indexed._values() : [indexed].flat();
  }
  // There is usually one match, and `push` on an empty array would reserve room for 17 elements.
  let rows: Row[] = [];
  for (let row = bag._firstRow; row !== NONE; row = nextOf(store, bag, row)) {
    if (hasClassAndHandler(store, row, channel, handler)) rows = rows.concat(row);
  }
  return rows;
}

function pickByTarget(store: Store, indexed: IndexedRows | undefined, key: unknown): Row {
  if (indexed instanceof TargetMap) return indexed._get(key) ?? NONE;
  return indexed !== undefined && isSameKey(keyAt(store, indexed), key) ? indexed : NONE;
}

/** Reads the bag's index, and builds it first if there is none. */
function lookUpInIndex(
  store: Store,
  bag: StoredBag,
  channel: Channel,
  handler: Function,
): IndexedRows | undefined {
  if (bag._duplicateIndex === undefined) {
    bag._duplicateIndex = new Map();
    for (let row = bag._firstRow; row !== NONE; row = nextOf(store, bag, row))
      addToIndex(store, row);
  }
  return (bag._duplicateIndex as DuplicateIndex).get(channel)?.get(handler);
}

/** Adds a row to its bag's index, if the bag has one. */
export function addToIndex(store: Store, row: Row): void {
  const index = bagAt(store, row)._duplicateIndex as DuplicateIndex | undefined;
  const bucket = bucketAt(store, row);
  if (index === undefined || holdsResources(bucket)) return;
  const byHandler = index.get(bucket._channel) ?? new WeakMap<object, IndexedRows>();
  const handler = handlerAt(store, row);
  let indexed = byHandler.get(handler);
  if (typeof indexed === 'number') {
    const first = indexed;
    indexed = new TargetMap<Row>();
    indexed._add(keyAt(store, first), first);
  }
  indexed?._add(keyAt(store, row), row);
  index.set(bucket._channel, byHandler.set(handler, indexed ?? row));
}

/** Removes a row from its bag's index, if the bag has one. */
export function removeFromIndex(store: Store, row: Row): void {
  const index = bagAt(store, row)._duplicateIndex as DuplicateIndex | undefined;
  const byHandler = index?.get(bucketAt(store, row)._channel);
  const handler = handlerAt(store, row);
  const indexed = byHandler?.get(handler);
  if (indexed instanceof TargetMap && indexed._size > 1) indexed._delete(keyAt(store, row));
  else byHandler?.delete(handler);
}
