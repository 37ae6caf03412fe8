/** Making, pausing and ending rows. Whoever calls these settles the bus afterwards. */
import type { Lane } from './channel.js';
import {
  HANDLER,
  HOLDER,
  INTS_PER_CELL,
  LANE,
  NEXT,
  NONE,
  OWNER,
  REFS_PER_CELL,
  STAMP,
  TARGET,
} from './layout.js';
import { tryToMark } from './mark.js';
import { link, unlink } from './ring.js';
import { enrol, strikeOff } from './roster.js';
import { closeLane } from './routes.js';
import { closeManyHoles, occupy, vacate } from './slots.js';
import { entryAt, holderAt, isActive, laneAt, nextOf, type Store } from './store.js';
import { bequeath, file, unfile, updateShortcut } from './targets.js';
import type { AnyHandler, Cause, Holder, Row, Ticket } from './types.js';

/** Past this the clock is wound back, long before it could outgrow a stamp. */
const CLOCK_LIMIT = 2 ** 29;

export const cellsIn = (lane: Lane): number => (lane._targeted === true ? 2 : 1);

/** Makes a row, active if its holder is listening. It has a key if its lane is targeted. */
export function add(
  store: Store,
  holder: Holder,
  lane: Lane,
  entry: AnyHandler | Ticket,
  key: unknown,
): Row {
  if (key !== undefined && key === holder._owner) tryToMark(key);
  const rows = store._rows;
  const row = rows._take(cellsIn(lane));
  const { _ints: ints, _refs: refs } = rows;
  link(ints, NEXT, row, holder._first);
  ints[row * INTS_PER_CELL + LANE] = lane._id;
  refs[row * REFS_PER_CELL + HANDLER] = entry;
  refs[row * REFS_PER_CELL + HOLDER] = holder;
  if (holder._first === NONE) holder._first = row;
  holder._size++;
  lane._size++;
  if (typeof entry !== 'function') entry._row = row;
  if (lane._targeted === true) aim(store, holder, row, key);
  if (holder._roster !== undefined) enrol(store, row);
  if (holder._listening === true && lane !== store._ties) activate(store, holder, lane, row);
  store._probe?.made?.(row);
  return row;
}

function aim(store: Store, holder: Holder, row: Row, key: unknown): void {
  store._rows._setRef(row, TARGET, key);
  store._rows._setRef(row, OWNER, holder._owner);
  file(store, row, holder._listening);
}

/** Gives a row that has only a handler a ticket for it. */
export function issue(store: Store, row: Row, ticket: Ticket): void {
  store._rows._setRef(row, HANDLER, ticket);
  ticket._row = row;
}

function activate(store: Store, holder: Holder, lane: Lane, row: Row): void {
  if (lane._targeted === false) occupy(store, lane, row, holder._owner);
  store._rows._setInt(row, STAMP, ++store._clock);
  if (store._clock > CLOCK_LIMIT) store._loose = true;
  count(store, lane, 1);
  if (lane._targeted === true) updateShortcut(store, row);
}

function deactivate(store: Store, holder: Holder, lane: Lane, row: Row): void {
  if (lane._targeted === false) vacate(store, lane, row, holder);
  store._rows._setInt(row, STAMP, 0);
  count(store, lane, -1);
  if (lane._targeted === true) updateShortcut(store, row);
  else closeManyHoles(store, lane);
}

function count(store: Store, { _channel: channel }: Lane, change: number): void {
  store._count += change;
  channel._count += change;
  if (channel._count < 2 && channel._observed) store._crossed = true;
}

/** Pauses a holder's rows or resumes them as the newest, now that its `_listening` has changed. */
export function switchAll(store: Store, holder: Holder): void {
  const listening = holder._listening;
  for (let row = holder._first; row !== NONE; row = nextOf(store, holder, row)) {
    const lane = laneAt(store, row);
    if (lane._targeted === true) file(store, row, listening);
    if (lane === store._ties) (entryAt(store, row) as Ticket)._switched!();
    // A full call stack may have cut the last switch short.
    else if (listening === isActive(store, row)) continue;
    else if (listening) activate(store, holder, lane, row);
    else deactivate(store, holder, lane, row);
    store._probe?.switched?.(row);
  }
}

export function end(store: Store, row: Row, cause: Cause): void {
  const rows = store._rows;
  const holder = holderAt(store, row);
  const lane = laneAt(store, row);
  const entry = entryAt(store, row);
  store._probe?.ending?.(row, cause);
  if (isActive(store, row)) deactivate(store, holder, lane, row);
  if (holder._roster !== undefined) strikeOff(store, row);
  if (lane._targeted === true) {
    bequeath(store, row, holder);
    unfile(store, row);
  }
  const next = unlink(rows._ints, NEXT, row);
  if (holder._first === row) holder._first = next;
  holder._size--;
  lane._size--;
  if (typeof entry !== 'function') entry._row = NONE;
  if (rows._free(row, cellsIn(lane))) store._loose = true;
  if (lane._size === 0 && lane !== store._ties) closeLane(store, lane);
  if (typeof entry !== 'function') entry._ended(cause);
}

/** Ends a ticket's row, unless that has ended. */
export function endTicket(store: Store, ticket: Ticket, cause: Cause): void {
  if (ticket._row !== NONE) end(store, ticket._row, cause);
}

export function endHeldBy(store: Store, holder: Holder, cause: Cause): void {
  holder._roster = undefined;
  while (holder._first !== NONE) end(store, holder._first, cause);
}

export function endAimedAt(store: Store, key: unknown): void {
  for (let row = store._targets._get(key); row !== NONE; row = store._targets._get(key)) {
    end(store, row, 'target dropped');
  }
}
