import {
  NEWER,
  NEXT,
  NONE,
  OLDER,
  PREVIOUS,
  SIBLING,
  SLOT,
  SLOT_ROW,
  TARGET,
  VERSION,
} from './layout.js';
import { shrinkSlots } from './slots.js';
import { bagAt, bucketAt, handlerOrRefAt, isActive, type Store } from './store.js';
import { cellsIn } from './subscriptions.js';
import { updateCachedSelfHandler } from './target-lists.js';
import type { Row } from './types.js';

const LINKS = [NEXT, PREVIOUS];
const TARGETED_LINKS = [...LINKS, SIBLING, NEWER, OLDER];

/**
 * Shrinks the table after a burst of subscriptions has ended, by moving the surviving rows
 * together. It also resets the store's version. Rows get new numbers and versions, so no emit may
 * be in progress.
 */
export function compactRows(store: Store): void {
  const moved = store._rows._shrink((row) => cellsIn(bucketAt(store, row)));
  // Rows are relinked in ascending order. A row only moves to a lower number, so its new number is
  // never mistaken for the old number of a row that has not been relinked yet.
  moved.forEach((row, old) => row !== NONE && relink(store, old, row, moved));
  for (const row of moved)
    if (row !== NONE && bucketAt(store, row)._targeted) updateCachedSelfHandler(store, row);
  for (const bucket of store._buckets) if (bucket) shrinkSlots(bucket);
  store._versionOffset += store._version - 1;
  store._version = 1;
  store._needsCompaction = false;
  store._probe?.moved?.(moved);
}

/** Updates a moved row's links, and everything that refers to it by its number. */
function relink(store: Store, old: Row, row: Row, moved: Int32Array): void {
  const rows = store._rows;
  const bucket = bucketAt(store, row);
  for (const column of bucket._targeted ? TARGETED_LINKS : LINKS) {
    // `SIBLING` is kept valid only in the head of a list. In other rows its value may be out of
    // range, and `| 0` then gives `NONE`.
    rows._setInt(row, column, moved[rows._int(row, column)]! | 0);
  }

  const bag = bagAt(store, row);
  if (bag._firstRow === old) bag._firstRow = row;
  bag._duplicateIndex = undefined;

  const entry = handlerOrRefAt(store, row);
  if (typeof entry !== 'function') entry._row = row;

  const active = isActive(store, row);
  if (active) rows._setInt(row, VERSION, 1);
  if (bucket._targeted) {
    const key = rows._ref(row, TARGET);
    if (store._targets._get(key) === old) store._targets._set(key, row);
  } else if (active) {
    bucket._slots[rows._int(row, SLOT) + SLOT_ROW] = row;
  }
}
