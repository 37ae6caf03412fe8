/**
 * The rows that have a target. The rows with the same target and bucket form a circular list: first
 * the paused rows, and then the active ones, oldest first. The heads of a target's lists are
 * chained through their `SIBLING` column.
 */
import { appendToList, removeFromList } from './circular-list.js';
import { BUCKET, NEWER, NONE, OLDER, OWNER, SIBLING, TARGET } from './layout.js';
import { bagAt, handlerOrRefAt, isActive, type Store } from './store.js';
import type { Row } from './types.js';

/** Given a target's first row, returns the head of its list for a bucket, or `NONE`. */
export function headOf(store: Store, first: Row, bucketId: number): Row {
  const rows = store._rows;
  let head = first;
  while (head !== NONE && rows._int(head, BUCKET) !== bucketId) head = rows._int(head, SIBLING);
  return head;
}

export const isAlone = (store: Store, row: Row): boolean => store._rows._int(row, NEWER) === row;

/** Returns the newest active row of a list, or `NONE`. */
export function newestIn(store: Store, head: Row): Row {
  const last = head === NONE ? NONE : store._rows._int(head, OLDER);
  return isActive(store, last) ? last : NONE;
}

/** Returns the next older active row, or `NONE`. `newest` is where the iteration began. */
export function olderThan(store: Store, row: Row, newest: Row): Row {
  const older = store._rows._int(row, OLDER);
  return older !== newest && isActive(store, older) ? older : NONE;
}

/** Returns every row that has this target, whether active or paused. */
export function rowsTargeting(store: Store, key: unknown): Row[] {
  const rows = store._rows;
  const all = [];
  for (let head = store._targets._get(key); head !== NONE; head = rows._int(head, SIBLING)) {
    all.push(head);
    for (let row = rows._int(head, NEWER); row !== head; row = rows._int(row, NEWER)) all.push(row);
  }
  return all;
}

/**
 * Replaces `head` with `replacement` in the target's chain of list heads. If `replacement` is
 * `NONE`, the list is removed from the chain. Does nothing if `head` is not the head of a list.
 */
function replaceHead(store: Store, head: Row, replacement: Row): void {
  const rows = store._rows;
  const key = rows._ref(head, TARGET);
  let before = NONE;
  for (let each = store._targets._get(key); each !== head; each = rows._int(each, SIBLING)) {
    if (each === NONE) return;
    before = each;
  }
  const rest = rows._int(head, SIBLING);
  if (replacement !== NONE) rows._setInt(replacement, SIBLING, rest);
  if (before === NONE) store._targets._set(key, replacement || rest);
  else rows._setInt(before, SIBLING, replacement || rest);
}

/**
 * Adds a row to its target's list, or moves the row within that list. The row goes to the end if it
 * is becoming active, and otherwise to the front.
 */
export function linkTarget(store: Store, row: Row, active: boolean): void {
  const rows = store._rows;
  if (isAlone(store, row)) return;
  unlinkTarget(store, row);
  const key = rows._ref(row, TARGET);
  const first = store._targets._get(key);
  const head = headOf(store, first, rows._int(row, BUCKET));
  if (first === NONE) {
    rows._setInt(row, SIBLING, NONE);
    store._targets._set(key, row);
  } else if (head === NONE) {
    // The new list goes second in the chain, so that the first row keeps its cached handler.
    rows._setInt(row, SIBLING, rows._int(first, SIBLING));
    rows._setInt(first, SIBLING, row);
  } else if (active) {
    store._targets._cacheSelfHandler(key, head, 0);
  } else {
    replaceHead(store, head, row);
  }
  appendToList(rows._ints, NEWER, row, head);
}

/** Removes a row from its list, if it is in one. */
export function unlinkTarget(store: Store, row: Row): void {
  const rows = store._rows;
  const newer = rows._int(row, NEWER);
  if (newer === NONE) return;
  replaceHead(store, row, newer === row ? NONE : newer);
  removeFromList(rows._ints, NEWER, row);
}

/**
 * Caches a row's handler in its target's entry, or clears that cache. The cache is for the most
 * common targeted subscription: an active `onSelf` with no options, which is alone in its list. An
 * emit then reads only the entry, and no row.
 */
export function updateCachedSelfHandler(store: Store, row: Row): void {
  const rows = store._rows;
  const key = rows._ref(row, TARGET);
  // The cached handler gets the event's target as `this`. The owner 0 is never cached, because the
  // target -0 also matches it, and `this` would then be -0.
  if (key !== rows._ref(row, OWNER) || key === 0) return;
  const entry = handlerOrRefAt(store, row);
  if (typeof entry === 'function' && isActive(store, row) && isAlone(store, row)) {
    store._targets._cacheSelfHandler(key, row, rows._int(row, BUCKET), entry, bagAt(store, row));
  } else {
    store._targets._cacheSelfHandler(key, row, 0);
  }
}
