/** Delivering an event to one lane. `began` is what the store's clock read when the emit began. */
import { type Errors, join } from '../checks/collected.js';
import type { Channel, Lane } from '../store/channel.js';
import { NONE, SLOT_OWNER, SLOT_ROW, STRIDE } from '../store/layout.js';
import { endAsOf, holderOfSlot, leave } from '../store/slots.js';
import { headOf, holderCalled, isAlone, newestIn, olderThan } from '../store/targets.js';
import type { AnyHandler, Row } from '../store/types.js';
import { deliver, isStopped } from './deliver.js';
import { report, watch } from './failures.js';
import type { Hub } from './hub.js';
import { runaways, unwind } from './runaway.js';

/**
 * Walks an untargeted lane up to `end`, and calls plain handlers straight from their slots. Every
 * read in this loop shows in a broadcast's time.
 */
export function walk(
  hub: Hub,
  channel: Channel,
  event: object,
  began: number,
  lane: Lane,
  end: number,
): Errors {
  const slots = lane._slots;
  let errors: Errors;
  lane._walkers++;
  // `| 0` spares the loop a check that `end` is an integer.
  for (let slot = 0, stop = end | 0; slot < stop; slot += STRIDE) {
    const owner = slots[slot + SLOT_OWNER];
    const handler = slots[slot] as AnyHandler | undefined;
    if (handler === undefined) {
      const row = slots[slot + SLOT_ROW] as Row;
      if (row === NONE) continue;
      errors = join(errors, deliver(hub, channel, event, began, row));
      if (hub._runaway === undefined) continue;
      break;
    }
    try {
      // A plain call can be inlined, and `call` cannot.
      const result = owner === undefined ? handler(event) : handler.call(owner, event);
      if (result !== undefined)
        watch(hub, result, holderOfSlot(hub._store, slots, slot), event, handler, owner);
    } catch (error) {
      errors = join(errors, report(hub, error, event, handler, owner));
    }
    if (runaways === 0 || hub._runaway === undefined) continue;
    unwind(hub, event, handler, owner);
    break;
  }
  leave(hub._store, lane);
  return errors;
}

/** Walks an untargeted lane with every check for every handler, as canceling and probes need. */
export function walkChecking(
  hub: Hub,
  channel: Channel,
  event: object,
  began: number,
  lane: Lane,
): Errors {
  const slots = lane._slots;
  const end = endAsOf(hub._store, lane, began);
  let errors: Errors;
  lane._walkers++;
  // Asking whether a proxy of an event is canceled throws.
  try {
    for (let slot = 0; slot < end && !isStopped(hub, channel, event); slot += STRIDE) {
      const row = slots[slot + SLOT_ROW] as Row;
      if (row !== NONE) errors = join(errors, deliver(hub, channel, event, began, row));
    }
  } finally {
    leave(hub._store, lane);
  }
  return errors;
}

/** Walks the rows that a target has in a targeted lane, which mostly is one or none. */
export function walkAimed(
  hub: Hub,
  channel: Channel,
  event: object,
  began: number,
  lane: Lane,
  first: Row,
): Errors {
  const store = hub._store;
  const head = headOf(store, first, lane._id);
  if (head === NONE) return undefined;
  if (isAlone(store, head)) return deliver(hub, channel, event, began, head);
  return walkRing(hub, channel, event, began, head);
}

function walkRing(hub: Hub, channel: Channel, event: object, began: number, head: Row): Errors {
  const store = hub._store;
  const newest = newestIn(store, head);
  // Handlers may change the ring, so its rows are noted first.
  const { _stack: stack, _stackTop: base } = hub;
  let top = base;
  for (let row = newest; row !== NONE; row = olderThan(store, row, newest)) stack[top++] = row;
  hub._stackTop = top;
  let errors: Errors;
  while (top > base) errors = join(errors, deliver(hub, channel, event, began, stack[--top]!));
  hub._stackTop = base;
  return errors;
}

/** Calls a target's own handler, which was found by its shortcut. */
export function callOwn(
  hub: Hub,
  event: object,
  handler: AnyHandler,
  target: unknown,
  row: Row,
): Errors {
  const store = hub._store;
  const level = store._calling.push(row) - 1;
  let errors: Errors;
  try {
    const result = handler.call(target, event);
    if (result !== undefined)
      watch(hub, result, holderCalled(store, level), event, handler, target);
  } catch (error) {
    errors = report(hub, error, event, handler, target);
  }
  store._calling.pop();
  unwind(hub, event, handler, target);
  return errors;
}
