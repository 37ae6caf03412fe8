import { Channel, Lane } from './channel.js';
import { HANDLER, HOLDER, LANE, NEXT, NONE, OWNER, STAMP, TARGET } from './layout.js';
import { Rows } from './rows.js';
import { TargetIndex } from './target-index.js';
import type { AnyHandler, Holder, Row, StoreProbe, Ticket } from './types.js';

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
  /** The rows being called by shortcut. One that ends leaves its holder in its place. */
  readonly _calling: (Row | Holder)[] = [];

  readonly _root = new Channel();
  readonly _channels = new Map<unknown, Channel>();
  /** That of the latest emit, which spares a run of one class the lookup. At first, no event's. */
  _recent = new Channel(Channel);

  /** The lane of the rows that hear no event, and only pause and end with their holder. */
  readonly _ties = new Lane(1, new Channel(), 0, false);
  /** By id. */
  readonly _lanes: (Lane | undefined)[] = [undefined, this._ties];
  readonly _spareLaneIds: number[] = [];

  /** Ticks when a subscription becomes active, which takes the new value as its stamp. */
  _clock = 1;
  /** How many times it has ticked, less what it reads: `pack` winds it back. */
  _clockOffset = -1;
  /** Active subscriptions. */
  _count = 0;
  /** Whether an observed class may have gained its first subscription or lost its last. */
  _crossed = false;
  /** Whether `pack` has work to do. */
  _loose = false;

  /** The stand-ins under which the owners of weak bags are filed as targets. */
  _weakKeys: WeakMap<object, WeakRef<object>> | undefined;
  _probe: StoreProbe | undefined;
}

export const laneAt = (store: Store, row: Row): Lane => store._lanes[store._rows._int(row, LANE)]!;

export const holderAt = (store: Store, row: Row): Holder => store._rows._ref(row, HOLDER) as Holder;

export const isActive = (store: Store, row: Row): boolean => store._rows._int(row, STAMP) !== 0;

/** Whether a row has been active since the clock read `moment`. One reused since then has not. */
export function isActiveSince(store: Store, row: Row, moment: number): boolean {
  const stamp = store._rows._int(row, STAMP);
  return stamp !== 0 && stamp <= moment;
}

/** A row's ticket if it has one, and else its handler. */
export const entryAt = (store: Store, row: Row): AnyHandler | Ticket =>
  store._rows._ref(row, HANDLER) as AnyHandler | Ticket;

export function handlerAt(store: Store, row: Row): AnyHandler {
  const entry = entryAt(store, row);
  return typeof entry === 'function' ? entry : entry._handler;
}

export const ownerAt = (store: Store, row: Row): unknown =>
  laneAt(store, row)._targeted ? store._rows._ref(row, OWNER) : holderAt(store, row)._owner;

/** What a row's target is filed under, or `undefined` if it has none. */
export const keyAt = (store: Store, row: Row): unknown =>
  laneAt(store, row)._targeted ? store._rows._ref(row, TARGET) : undefined;

/** What a target is filed under: itself, unless it owns a weak bag. */
export const keyOf = (store: Store, target: unknown): unknown =>
  store._weakKeys?.get(target as object) ?? target;

/** The holder's next row, or `NONE` after its last. */
export function nextOf(store: Store, holder: Holder, row: Row): Row {
  const next = store._rows._int(row, NEXT);
  return next === holder._first ? NONE : next;
}
