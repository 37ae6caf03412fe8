/**
 * Finding a subscription among its holder's, to refuse a duplicate and to serve `off`. A few are
 * scanned, which beats any map; a holder with more gets an index, its roster.
 */
import type { Channel } from './channel.js';
import { NONE } from './layout.js';
import { handlerAt, holderAt, keyAt, laneAt, nextOf, type Store } from './store.js';
import { TargetMap } from './target-map.js';
import type { Holder, Row } from './types.js';

const SCAN_LIMIT = 16;

/** A handler's one subscription to a class, or its several by target. */
type Listed = Row | TargetMap<Row>;

/** By class, then by handler: in a `WeakMap`, which reuses a deleted key's place as no `Map` does. */
type Roster = Map<Channel, WeakMap<object, Listed>>;

/** As a `Map` compares its keys. */
const isSameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

const isAlike = (store: Store, row: Row, channel: Channel, handler: Function): boolean =>
  handlerAt(store, row) === handler && laneAt(store, row)._channel === channel;

const isScanned = (holder: Holder): boolean =>
  holder._roster === undefined && holder._size <= SCAN_LIMIT;

/** The holder's subscription of this class, handler and target, or `NONE`. */
export function find(
  store: Store,
  holder: Holder,
  channel: Channel,
  handler: Function,
  key: unknown,
): Row {
  if (!isScanned(holder)) return pick(store, lookUp(store, holder, channel, handler), key);
  for (let row = holder._first; row !== NONE; row = nextOf(store, holder, row)) {
    if (isAlike(store, row, channel, handler) && isSameKey(keyAt(store, row), key)) return row;
  }
  return NONE;
}

/** The holder's subscriptions of this class and handler, whatever their targets. */
export function findAll(store: Store, holder: Holder, channel: Channel, handler: Function): Row[] {
  if (!isScanned(holder)) {
    const listed = lookUp(store, holder, channel, handler) ?? [];
    return listed instanceof TargetMap ? listed._values() : [listed].flat();
  }
  const all = [];
  for (let row = holder._first; row !== NONE; row = nextOf(store, holder, row)) {
    if (isAlike(store, row, channel, handler)) all.push(row);
  }
  return all;
}

function pick(store: Store, listed: Listed | undefined, key: unknown): Row {
  if (listed instanceof TargetMap) return listed._get(key) ?? NONE;
  return listed !== undefined && isSameKey(keyAt(store, listed), key) ? listed : NONE;
}

function lookUp(
  store: Store,
  holder: Holder,
  channel: Channel,
  handler: Function,
): Listed | undefined {
  if (holder._roster === undefined) {
    holder._roster = new Map();
    for (let row = holder._first; row !== NONE; row = nextOf(store, holder, row)) enrol(store, row);
  }
  return (holder._roster as Roster).get(channel)?.get(handler);
}

/** Enters a row in its holder's roster, if there is one. */
export function enrol(store: Store, row: Row): void {
  const roster = holderAt(store, row)._roster as Roster | undefined;
  const lane = laneAt(store, row);
  if (roster === undefined || lane === store._ties) return;
  const byHandler = roster.get(lane._channel) ?? new WeakMap<object, Listed>();
  const handler = handlerAt(store, row);
  let listed = byHandler.get(handler);
  if (typeof listed === 'number') {
    const first = listed;
    listed = new TargetMap<Row>();
    listed._add(keyAt(store, first), first);
  }
  listed?._add(keyAt(store, row), row);
  roster.set(lane._channel, byHandler.set(handler, listed ?? row));
}

/** Takes a row out of its holder's roster, if there is one. */
export function strikeOff(store: Store, row: Row): void {
  const roster = holderAt(store, row)._roster as Roster | undefined;
  const byHandler = roster?.get(laneAt(store, row)._channel);
  const handler = handlerAt(store, row);
  const listed = byHandler?.get(handler);
  if (listed instanceof TargetMap && listed._size > 1) listed._delete(keyAt(store, row));
  else byHandler?.delete(handler);
}
