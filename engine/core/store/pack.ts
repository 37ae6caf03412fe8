import {
  NEWER,
  NEXT,
  NONE,
  OLDER,
  PREVIOUS,
  SIBLING,
  SLOT,
  SLOT_ROW,
  STAMP,
  TARGET,
} from './layout.js';
import { trim } from './slots.js';
import { entryAt, holderAt, isActive, laneAt, type Store } from './store.js';
import { cellsIn } from './subscriptions.js';
import { updateShortcut } from './targets.js';
import type { Row } from './types.js';

const LINKS = [NEXT, PREVIOUS];
const TARGETED_LINKS = [...LINKS, SIBLING, NEWER, OLDER];

/**
 * Gives back the room that a burst took, however its survivors are spread, and winds the clock
 * back. Rows get new numbers and stamps, so no emit may be in flight.
 */
export function pack(store: Store): void {
  const moved = store._rows._shrink((row) => cellsIn(laneAt(store, row)));
  // Lowest first: a row only moves down, so no new number is taken for a later old one.
  moved.forEach((row, old) => row !== NONE && relink(store, old, row, moved));
  for (const row of moved)
    if (row !== NONE && laneAt(store, row)._targeted) updateShortcut(store, row);
  for (const lane of store._lanes) if (lane) trim(store, lane);
  store._clockOffset += store._clock - 1;
  store._clock = 1;
  store._loose = false;
  store._probe?.moved?.(moved);
}

function relink(store: Store, old: Row, row: Row, moved: Int32Array): void {
  const rows = store._rows;
  const lane = laneAt(store, row);
  for (const column of lane._targeted ? TARGETED_LINKS : LINKS) {
    // Only a head's `SIBLING` is kept up, and another's may lead past the end.
    rows._setInt(row, column, moved[rows._int(row, column)]! | 0);
  }

  const holder = holderAt(store, row);
  if (holder._first === old) holder._first = row;
  holder._roster = undefined;

  const entry = entryAt(store, row);
  if (typeof entry !== 'function') entry._row = row;

  const active = isActive(store, row);
  if (active) rows._setInt(row, STAMP, 1);
  if (lane._targeted) {
    const key = rows._ref(row, TARGET);
    if (store._targets._get(key) === old) store._targets._set(key, row);
  } else if (active) {
    lane._slots[rows._int(row, SLOT) + SLOT_ROW] = row;
  }
}
