/** Subscribing a bag to a whole table, and ending that. */
import { demand } from '../checks/arguments.js';
import { type Errors, join, raise } from '../checks/collected.js';
import { settle } from '../delivery/settle.js';
import { subscribe } from '../delivery/subscribe.js';
import { NONE } from '../store/layout.js';
import { find } from '../store/roster.js';
import { channelFor } from '../store/routes.js';
import { keyOf } from '../store/store.js';
import { end } from '../store/subscriptions.js';
import { type BagNode, hubOfBag, ownerOf } from './bag-node.js';
import { type Line, linesOf } from './subscription-table.js';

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
  const lines = linesOf(table);
  if (bag._owner == null && lines.some(isSelf)) demandSelf(bag);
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

export function detachTable(bag: BagNode, table: unknown): void {
  const hub = hubOfBag(bag);
  const store = hub._store;
  for (const line of linesOf(table)) {
    const key = keyOf(store, targetIn(line, bag));
    // With no owner it has no `onSelf`, and must not take an untargeted subscription for one.
    if (line._self && key === undefined) continue;
    const row = find(store, bag, channelFor(store, line._type), line._handler, key);
    if (row !== NONE) end(store, row, 'off');
  }
  settle(hub);
}
