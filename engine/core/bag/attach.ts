/** Subscribes a bag to all the entries of a table, and unsubscribes it from them. */
import { assertArgument } from '../checks/arguments.js';
import type { BusState } from '../delivery/bus-state.js';
import { subscribe } from '../delivery/subscribe.js';
import { bucketFor, channelFor } from '../store/channel-lookup.js';
import type { Channel } from '../store/channel.js';
import { findRow } from '../store/duplicate-index.js';
import { NONE } from '../store/layout.js';
import { keyOf } from '../store/store.js';
import { addRow, endRow } from '../store/subscriptions.js';
import type { AnyHandler } from '../store/types.js';
import { type BagState, ownerOf, stateOfBag } from './bag-state.js';
import { contentsOf, type TableContents, type TableEntry } from './subscription-table.js';

/**
 * The bag's owner, as a target. If a weak bag's owner has been collected, its `WeakRef` still
 * serves as the key.
 */
const ownerAsTarget = (bag: BagState): unknown => ownerOf(bag) ?? bag._weakOwner;

const targetOfEntry = (entry: TableEntry, bag: BagState): unknown =>
  entry._self ? ownerAsTarget(bag) : entry._options?.target;

const isSelf = (entry: TableEntry): boolean => entry._self;

/**
 * Returns the target of the bag's `onSelf` subscriptions. Throws a `TypeError` if the bag has no
 * owner.
 */
export function requireOwner(bag: BagState): unknown {
  const self = ownerAsTarget(bag);
  assertArgument(self != null, 'a bag with an owner for onSelf', bag._owner);
  return self;
}

export function attachTable(bag: BagState, table: unknown): void {
  const state = stateOfBag(bag);
  const contents = contentsOf(table);
  const entries = contents._entries;
  if (bag._owner == null && entries.some(isSelf)) requireOwner(bag);
  const isEmpty = bag._size === 0 && bag._disposed === false && bag._weakOwner === undefined;
  if (isEmpty && contents._isPlain) return attachToEmptyBag(state, bag, contents);
  for (const entry of entries) {
    const channel = channelFor(state._store, entry._type);
    subscribe(state, bag, channel, entry._handler, entry._options, targetOfEntry(entry, bag));
  }
}

/**
 * The fast path for an object that has just spawned. A plain table (see `_isPlain`) on an empty bag
 * needs no records and no check for duplicates, and the table's channels are found in one lookup.
 * This path saves about a fifth of the time to spawn and destroy an entity.
 */
function attachToEmptyBag(state: BusState, bag: BagState, contents: TableContents): void {
  const store = state._store;
  const entries = contents._entries;
  const channels = state._channelsOfTables.get(contents) ?? findChannels(state, contents);
  for (let at = 0; at < entries.length; at++) {
    const { _handler: handler, _options: options, _self: self } = entries[at]!;
    const key = keyOf(store, self === true ? bag._owner : options?.target);
    const bucket = bucketFor(store, channels[at]!, options?.priority ?? 0, key !== undefined);
    addRow(store, bag, bucket, handler as AnyHandler, key);
  }
}

function findChannels(state: BusState, contents: TableContents): Channel[] {
  const channels = contents._entries.map((entry) => channelFor(state._store, entry._type));
  state._channelsOfTables.set(contents, channels);
  return channels;
}

export function detachTable(bag: BagState, table: unknown): void {
  const state = stateOfBag(bag);
  const store = state._store;
  for (const entry of contentsOf(table)._entries) {
    const key = keyOf(store, targetOfEntry(entry, bag));
    // A bag with no owner has no `onSelf` subscription. Without this check, `findRow` could match
    // an untargeted subscription instead.
    if (entry._self && key === undefined) continue;
    const row = findRow(store, bag, channelFor(store, entry._type), entry._handler, key);
    if (row !== NONE) endRow(store, row, 'off');
  }
}
