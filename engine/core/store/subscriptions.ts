/** Adds, pauses and ends rows. */
import { removeBucket } from './channel-lookup.js';
import { holdsResources, type PriorityBucket } from './channel.js';
import { appendToList, removeFromList } from './circular-list.js';
import { addToIndex, removeFromIndex } from './duplicate-index.js';
import {
  BAG,
  BUCKET,
  HANDLER,
  INTS_PER_CELL,
  NEXT,
  NONE,
  OWNER,
  REFS_PER_CELL,
  TARGET,
  VERSION,
} from './layout.js';
import { INACTIVE, LEFT } from './reasons.js';
import { addSlot, clearSlot, compactSlotsIfHalfEmpty } from './slots.js';
import { bagAt, bucketAt, handlerOrRefAt, isActive, nextOf, type Store } from './store.js';
import { tryToEmbedEntry } from './target-entry.js';
import { linkTarget, unlinkTarget, updateCachedSelfHandler } from './target-lists.js';
import type { AnyHandler, EndCause, Row, RowRef, StoredBag } from './types.js';

/** Past this value the version is reset, long before it could overflow its 32-bit column. */
const MAX_VERSION = 2 ** 29;

export const cellsIn = (bucket: PriorityBucket): number => (bucket._targeted === true ? 2 : 1);

/** Whether a bag with these reasons would pause this row. */
export function isPausedBy(
  reasons: number,
  bucket: PriorityBucket,
  entry: AnyHandler | RowRef,
): boolean {
  const ignored = typeof entry === 'function' ? undefined : entry._ignoredReasons;
  return (reasons & ~(ignored ?? (bucket._channel._isTick ? 0 : INACTIVE))) !== 0;
}

/**
 * Adds a row, which is active unless its bag pauses it. `key` is the key of its target, or
 * `undefined` if the bucket is untargeted.
 */
export function addRow(
  store: Store,
  bag: StoredBag,
  bucket: PriorityBucket,
  entry: AnyHandler | RowRef,
  key: unknown,
): Row {
  if (key !== undefined && key === bag._owner) tryToEmbedEntry(key);
  const rows = store._rows;
  const row = rows._allocate(cellsIn(bucket));
  const { _ints: ints, _refs: refs } = rows;
  appendToList(ints, NEXT, row, bag._firstRow);
  ints[row * INTS_PER_CELL + BUCKET] = bucket._id;
  refs[row * REFS_PER_CELL + HANDLER] = entry;
  refs[row * REFS_PER_CELL + BAG] = bag;
  if (bag._firstRow === NONE) bag._firstRow = row;
  bag._size++;
  bucket._size++;
  if (typeof entry !== 'function') entry._row = row;
  const listens = bag._reasons === 0 || !isPausedBy(bag._reasons, bucket, entry);
  if (bucket._targeted === true) setTarget(store, bag, row, key, listens);
  if (bag._duplicateIndex !== undefined) addToIndex(store, row);
  if (listens && !holdsResources(bucket)) activate(store, bag, bucket, row);
  store._probe?.made?.(row);
  return row;
}

function setTarget(store: Store, bag: StoredBag, row: Row, key: unknown, listens: boolean): void {
  store._rows._setRef(row, TARGET, key);
  store._rows._setRef(row, OWNER, bag._owner);
  linkTarget(store, row, listens);
}

/** Replaces the handler function stored in a row with a `RowRef` that holds the handler. */
export function setRowRef(store: Store, row: Row, ref: RowRef): void {
  store._rows._setRef(row, HANDLER, ref);
  ref._row = row;
}

function activate(store: Store, bag: StoredBag, bucket: PriorityBucket, row: Row): void {
  if (bucket._targeted === false) addSlot(store, bucket, row, bag);
  store._rows._setInt(row, VERSION, ++store._version);
  if (store._version > MAX_VERSION) store._needsCompaction = true;
  updateCounts(store, bucket, 1);
  if (bucket._targeted === true) updateCachedSelfHandler(store, row);
}

function deactivate(store: Store, bucket: PriorityBucket, row: Row): void {
  if (bucket._targeted === false) clearSlot(store, bucket, row);
  store._rows._setInt(row, VERSION, 0);
  updateCounts(store, bucket, -1);
  if (bucket._targeted === true) updateCachedSelfHandler(store, row);
  else compactSlotsIfHalfEmpty(store, bucket);
}

function updateCounts(store: Store, { _channel: channel }: PriorityBucket, change: number): void {
  store._count += change;
  channel._count += change;
  if (channel._count < 2 && channel._observed) store._observedCountChanged = true;
}

/**
 * Pauses or resumes a bag's rows after its reasons have changed from `before`. A resumed row counts
 * as the newest in its bucket.
 */
export function applyReasons(store: Store, bag: StoredBag, before: number): void {
  const reasons = bag._reasons;
  // Unless the bag's owner leaves or returns, the change is the same for every row.
  const differsByRow = ((before | reasons) & LEFT) !== 0;
  if (!differsByRow && before !== 0 && reasons !== 0) return;
  for (let row = bag._firstRow; row !== NONE; row = nextOf(store, bag, row)) {
    const bucket = bucketAt(store, row);
    let listening = reasons === 0;
    if (differsByRow) {
      listening = !isPausedBy(reasons, bucket, handlerOrRefAt(store, row));
      if (listening !== isPausedBy(before, bucket, handlerOrRefAt(store, row))) continue;
    }
    if (bucket._targeted === true) linkTarget(store, row, listening);
    if (holdsResources(bucket)) {
      const resource = handlerOrRefAt(store, row) as RowRef;
      if (listening) resource._onResume!();
      else resource._onPause!();
    }
    // A stack overflow may have interrupted an earlier call, so the row may already be up to date.
    else if (listening === isActive(store, row)) continue;
    else if (listening) activate(store, bag, bucket, row);
    else deactivate(store, bucket, row);
    store._probe?.switched?.(row);
  }
}

export function endRow(store: Store, row: Row, cause: EndCause): void {
  const entry = removeRow(store, row, cause);
  if (typeof entry !== 'function') entry._onEnded(cause);
}

/** Takes a row out of the table, without telling its `RowRef`. Returns its handler or `RowRef`. */
export function removeRow(store: Store, row: Row, cause: EndCause): AnyHandler | RowRef {
  store._probe?.ending?.(row, cause);
  const rows = store._rows;
  const bag = bagAt(store, row);
  const bucket = bucketAt(store, row);
  const entry = handlerOrRefAt(store, row);
  if (isActive(store, row)) deactivate(store, bucket, row);
  if (bag._duplicateIndex !== undefined) removeFromIndex(store, row);
  if (bucket._targeted === true) unlinkTarget(store, row);
  const next = removeFromList(rows._ints, NEXT, row);
  if (bag._firstRow === row) bag._firstRow = next;
  bag._size--;
  bucket._size--;
  if (typeof entry !== 'function') entry._row = NONE;
  if (rows._free(row, cellsIn(bucket))) store._needsCompaction = true;
  if (bucket._size === 0 && !holdsResources(bucket)) removeBucket(store, bucket);
  return entry;
}

export function endRowsOfBag(store: Store, bag: StoredBag, cause: EndCause): void {
  bag._duplicateIndex = undefined;
  while (bag._firstRow !== NONE) endRow(store, bag._firstRow, cause);
}
