import { settle } from '../bus/observers.js';
import { demand } from '../errors/arguments.js';
import { collect, type Errors, raise } from '../errors/collected.js';
import { keyOf } from '../store/store.js';
import { channelFor } from '../store/channel.js';
import { end } from '../store/record.js';
import { find } from '../store/roster.js';
import { open } from '../store/subscribe.js';
import type { SubscriptionBag } from './subscription-bag.js';
import { type Row, SubscriptionTable } from './subscription-table.js';

/** The bag's owner, as the target of `onSelf`. */
export function selfOf(bag: SubscriptionBag): unknown {
  const owner = bag.owner;
  demand(owner != null || bag._weakOwner, 'a bag with an owner for onSelf', owner);
  return owner;
}

function rowsOf(table: unknown): readonly Row[] {
  demand(table instanceof SubscriptionTable, 'a SubscriptionTable', table);
  return table._rows;
}

export function attachTable(bag: SubscriptionBag, table: SubscriptionTable<never>): void {
  const rows = rowsOf(table);
  const self = table._needsOwner && selfOf(bag);
  let errors: Errors;
  for (const row of rows) {
    // A replayed handler or an observer may throw, and the table must still attach whole.
    try {
      open(
        bag,
        channelFor(bag._store, row._type),
        row._handler,
        row._terms,
        row._self ? self : row._terms?.target,
      );
    } catch (error) {
      errors = collect(errors, error);
    }
  }
  raise(errors);
}

export function detachTable(bag: SubscriptionBag, table: SubscriptionTable<never>): void {
  const store = bag._store;
  for (const row of rowsOf(table)) {
    const target = keyOf(store, row._self ? (bag.owner ?? bag) : row._terms?.target);
    const record = find(bag, channelFor(store, row._type), row._handler, target);
    if (record) end(record);
  }
  settle(store);
}
