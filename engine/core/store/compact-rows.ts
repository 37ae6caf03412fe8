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
 * Gives back the room that a burst took, however its survivors are spread, and winds the clock
 * back. Rows get new numbers and stamps, so no emit may be in flight.
 */
export function compactRows(store: Store): void {
  const moved = store._rows._shrink((row) => cellsIn(bucketAt(store, row)));
  // Lowest first: a row only moves down, so no new number is taken for a later old one.
  moved.forEach((row, old) => row !== NONE && relink(store, old, row, moved));
  for (const row of moved)
    if (row !== NONE && bucketAt(store, row)._targeted) updateCachedSelfHandler(store, row);
  for (const bucket of store._buckets) if (bucket) shrinkSlots(bucket);
  store._versionOffset += store._version - 1;
  store._version = 1;
  store._needsCompaction = false;
  store._probe?.moved?.(moved);
}

function relink(store: Store, old: Row, row: Row, moved: Int32Array): void {
  const rows = store._rows;
  const bucket = bucketAt(store, row);
  for (const column of bucket._targeted ? TARGETED_LINKS : LINKS) {
    // Only a head's `SIBLING` is kept up, and another's may lead past the end.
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
