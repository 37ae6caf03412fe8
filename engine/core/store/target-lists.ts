/**
 * The rows that are aimed at a target. Those of one lane form a ring, paused ones first and then
 * the active, oldest first. The heads of the target's rings are chained as siblings.
 */
import { appendToList, removeFromList } from './circular-list.js';
import { BUCKET, NEWER, NONE, OLDER, OWNER, SIBLING, TARGET } from './layout.js';
import { bagAt, handlerOrRefAt, isActive, type Store } from './store.js';
import type { Row } from './types.js';

/** From a target's first row, the head of its ring in a lane, or `NONE`. */
export function headOf(store: Store, first: Row, bucketId: number): Row {
  const rows = store._rows;
  let head = first;
  while (head !== NONE && rows._int(head, BUCKET) !== bucketId) head = rows._int(head, SIBLING);
  return head;
}

export const isAlone = (store: Store, row: Row): boolean => store._rows._int(row, NEWER) === row;

/** The newest active row of a ring, or `NONE`. */
export function newestIn(store: Store, head: Row): Row {
  const last = head === NONE ? NONE : store._rows._int(head, OLDER);
  return isActive(store, last) ? last : NONE;
}

/** The active row before `row` in the ring whose newest is `newest`, or `NONE`. */
export function olderThan(store: Store, row: Row, newest: Row): Row {
  const older = store._rows._int(row, OLDER);
  return older !== newest && isActive(store, older) ? older : NONE;
}

/** Every row that is aimed at a target, active or paused. */
export function rowsTargeting(store: Store, key: unknown): Row[] {
  const rows = store._rows;
  const all = [];
  for (let head = store._targets._get(key); head !== NONE; head = rows._int(head, SIBLING)) {
    all.push(head);
    for (let row = rows._int(head, NEWER); row !== head; row = rows._int(row, NEWER)) all.push(row);
  }
  return all;
}

/** If `head` is a head, puts `heir` in its place in the chain. With no heir, closes the gap. */
function replaceHead(store: Store, head: Row, each: Row): void {
  const rows = store._rows;
  const key = rows._ref(head, TARGET);
  let before = NONE;
  for (let each = store._targets._get(key); each !== head; each = rows._int(each, SIBLING)) {
    if (each === NONE) return;
    before = each;
  }
  const rest = rows._int(head, SIBLING);
  if (each !== NONE) rows._setInt(each, SIBLING, rest);
  if (before === NONE) store._targets._set(key, each || rest);
  else rows._setInt(before, SIBLING, each || rest);
}

/** Puts a row in its ring, or moves it there: last if it is to be active, and else first. */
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
    // Behind the first, which keeps its shortcut.
    rows._setInt(row, SIBLING, rows._int(first, SIBLING));
    rows._setInt(first, SIBLING, row);
  } else if (active) {
    store._targets._cacheSelfHandler(key, head, 0);
  } else {
    replaceHead(store, head, row);
  }
  appendToList(rows._ints, NEWER, row, head);
}

/** Takes a row out of its ring, if it is in one. */
export function unlinkTarget(store: Store, row: Row): void {
  const rows = store._rows;
  const newer = rows._int(row, NEWER);
  if (newer === NONE) return;
  replaceHead(store, row, newer === row ? NONE : newer);
  removeFromList(rows._ints, NEWER, row);
}

/**
 * Gives a row its target's shortcut, or takes that away. It is for the commonest kind: an active,
 * plain `onSelf` that is alone in its ring. An emit then reads the mark, and no row.
 */
export function updateCachedSelfHandler(store: Store, row: Row): void {
  const rows = store._rows;
  const key = rows._ref(row, TARGET);
  // The event's target stands in for the owner, which a target of -0 cannot do for 0.
  if (key !== rows._ref(row, OWNER) || key === 0) return;
  const entry = handlerOrRefAt(store, row);
  if (typeof entry === 'function' && isActive(store, row) && isAlone(store, row)) {
    store._targets._cacheSelfHandler(key, row, rows._int(row, BUCKET), entry, bagAt(store, row));
  } else {
    store._targets._cacheSelfHandler(key, row, 0);
  }
}
