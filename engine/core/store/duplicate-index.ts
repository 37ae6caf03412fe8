/**
 * Finding a subscription among its holder's, to refuse a duplicate and to serve `off`. A few are
 * scanned, which beats any map; a holder with more gets an index, its roster.
 */
import { type Channel, holdsResources } from './channel.js';
import { NONE } from './layout.js';
import { bagAt, bucketAt, handlerAt, keyAt, nextOf, rowsOfBag, type Store } from './store.js';
import { TargetMap } from './target-map.js';
import type { Row, StoredBag } from './types.js';

export const SCAN_LIMIT = 16;

/** A handler's one subscription to a class, or its several by target. */
type IndexedRows = Row | TargetMap<Row>;

/** By class, then by handler: in a `WeakMap`, which reuses a deleted key's place as no `Map` does. */
type DuplicateIndex = Map<Channel, WeakMap<object, IndexedRows>>;

/** Compares two keys as a `Map` does. */
export const isSameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

const hasClassAndHandler = (store: Store, row: Row, channel: Channel, handler: Function): boolean =>
  handlerAt(store, row) === handler && bucketAt(store, row)._channel === channel;

const isScanned = (bag: StoredBag): boolean =>
  bag._duplicateIndex === undefined && bag._size <= SCAN_LIMIT;

/** The holder's subscription of this class, handler and target, or `NONE`. */
export function findRow(
  store: Store,
  bag: StoredBag,
  channel: Channel,
  handler: Function,
  key: unknown,
): Row {
  if (!isScanned(bag)) return pickByTarget(store, lookUp(store, bag, channel, handler), key);
  for (let row = bag._firstRow; row !== NONE; row = nextOf(store, bag, row)) {
    if (hasClassAndHandler(store, row, channel, handler) && isSameKey(keyAt(store, row), key))
      return row;
  }
  return NONE;
}

/** The holder's subscriptions of this class and handler, whatever their targets. */
export function findRows(store: Store, bag: StoredBag, channel: Channel, handler: Function): Row[] {
  if (!isScanned(bag)) {
    const indexed = lookUp(store, bag, channel, handler) ?? [];
    return indexed instanceof TargetMap ? indexed._values() : [indexed].flat();
  }
  return rowsOfBag(store, bag).filter((row) => hasClassAndHandler(store, row, channel, handler));
}

function pickByTarget(store: Store, indexed: IndexedRows | undefined, key: unknown): Row {
  if (indexed instanceof TargetMap) return indexed._get(key) ?? NONE;
  return indexed !== undefined && isSameKey(keyAt(store, indexed), key) ? indexed : NONE;
}

function lookUp(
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

/** Enters a row in its holder's roster, if there is one. */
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

/** Takes a row out of its holder's roster, if there is one. */
export function removeFromIndex(store: Store, row: Row): void {
  const index = bagAt(store, row)._duplicateIndex as DuplicateIndex | undefined;
  const byHandler = index?.get(bucketAt(store, row)._channel);
  const handler = handlerAt(store, row);
  const indexed = byHandler?.get(handler);
  if (indexed instanceof TargetMap && indexed._size > 1) indexed._delete(keyAt(store, row));
  else byHandler?.delete(handler);
}
