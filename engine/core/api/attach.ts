/** Subscribing a bag to a whole table, and ending that. */
import { demand } from '../checks/arguments.js';
import { type Errors, join, raise } from '../checks/collected.js';
import type { Hub } from '../delivery/hub.js';
import { settle } from '../delivery/settle.js';
import { subscribe } from '../delivery/subscribe.js';
import type { Channel } from '../store/channel.js';
import { NONE } from '../store/layout.js';
import { find } from '../store/roster.js';
import { channelFor, laneFor } from '../store/routes.js';
import { keyOf } from '../store/store.js';
import { add, end } from '../store/subscriptions.js';
import type { AnyHandler } from '../store/types.js';
import { type BagNode, hubOfBag, ownerOf } from './bag-node.js';
import { type Line, type Listing, listingOf } from './subscription-table.js';

/** The bag's owner as a target. That of a weak bag is filed under its stand-in. */
const selfOf = (bag: BagNode): unknown => ownerOf(bag) ?? bag._weakOwner;

const targetIn = (line: Line, bag: BagNode): unknown =>
  line._self ? selfOf(bag) : line._terms?.target;

const isSelf = (line: Line): boolean => line._self;

/** The bag's owner, as the target of `onSelf`. */
export function demandSelf(bag: BagNode): unknown {
  const self = selfOf(bag);
  demand(self != null, 'a bag with an owner for onSelf', bag._owner);
  return self;
}

export function attachTable(bag: BagNode, table: unknown): void {
  const hub = hubOfBag(bag);
  const listing = listingOf(table);
  const lines = listing._lines;
  if (bag._owner == null && lines.some(isSelf)) demandSelf(bag);
  const isFresh = bag._size === 0 && bag._disposed === false && bag._weakOwner === undefined;
  if (isFresh && listing._plain) return attachPlainly(hub, bag, listing);
  let errors: Errors;
  for (const line of lines) {
    const channel = channelFor(hub._store, line._type);
    // A replayed handler or an observer may throw, and the table must still attach whole.
    try {
      subscribe(hub, bag, channel, line._handler, line._terms, targetIn(line, bag));
    } catch (error) {
      errors = join(errors, [error]);
    }
  }
  raise(errors);
}

/**
 * What a spawn does: a plain table on an empty bag needs no guard and can meet no twin. With the
 * channels found in one lookup, that takes about a fifth off the time to spawn and destroy.
 */
function attachPlainly(hub: Hub, bag: BagNode, listing: Listing): void {
  const store = hub._store;
  const lines = listing._lines;
  const channels = hub._channelsOfTables.get(listing) ?? findChannels(hub, listing);
  for (let at = 0; at < lines.length; at++) {
    const { _handler: handler, _terms: terms, _self: self } = lines[at]!;
    const key = keyOf(store, self === true ? bag._owner : terms?.target);
    const lane = laneFor(store, channels[at]!, terms?.priority ?? 0, key !== undefined);
    add(store, bag, lane, handler as AnyHandler, key);
  }
  settle(hub);
}

function findChannels(hub: Hub, listing: Listing): Channel[] {
  const channels = listing._lines.map((line) => channelFor(hub._store, line._type));
  hub._channelsOfTables.set(listing, channels);
  return channels;
}

export function detachTable(bag: BagNode, table: unknown): void {
  const hub = hubOfBag(bag);
  const store = hub._store;
  for (const line of listingOf(table)._lines) {
    const key = keyOf(store, targetIn(line, bag));
    // With no owner it has no `onSelf`, and must not take an untargeted subscription for one.
    if (line._self && key === undefined) continue;
    const row = find(store, bag, channelFor(store, line._type), line._handler, key);
    if (row !== NONE) end(store, row, 'off');
  }
  settle(hub);
}
