/** Delivering an event to one subscription, with every check that the rules call for. */
import { type Errors, join } from '../checks/collected.js';
import type { CancelableEvent } from '../events/cancelable-event.js';
import type { Channel } from '../store/channel.js';
import { entryAt, holderAt, isActiveSince, ownerAt } from '../store/store.js';
import { end } from '../store/subscriptions.js';
import type { AnyHandler, Holder, Row } from '../store/types.js';
import { report, watch } from './failures.js';
import type { Guard } from './guard.js';
import type { Hub } from './hub.js';
import { unwind } from './runaway.js';
import { catchUp } from './settle.js';

export function isCanceled(channel: Channel, event: object): boolean {
  return channel._cancelable === true && (event as CancelableEvent).canceled;
}

export function isStopped(hub: Hub, channel: Channel, event: object): boolean {
  return hub._runaway !== undefined || isCanceled(channel, event);
}

/** `began` is what the store's clock read when the emit began. */
export function deliver(
  hub: Hub,
  channel: Channel,
  event: object,
  began: number,
  row: Row,
): Errors {
  const store = hub._store;
  if (!isActiveSince(store, row, began) || isStopped(hub, channel, event)) return undefined;
  const entry = entryAt(store, row);
  if (typeof entry !== 'function')
    return deliverGuarded(hub, channel, event, began, entry as Guard);
  const owner = ownerAt(store, row);
  const probe = hub._probe;
  probe?.call?.(row, entry, owner);
  const errors = call(hub, event, entry, owner, holderAt(store, row));
  probe?.called?.();
  return errors;
}

function deliverGuarded(
  hub: Hub,
  channel: Channel,
  event: object,
  began: number,
  guard: Guard,
): Errors {
  const store = hub._store;
  const { _row: row, _handler: handler, _label: label, _filter: filter } = guard;
  const holder = holderAt(store, row);
  const owner = guard._weakOwner ? guard._weakOwner.deref() : holder._owner;
  // A finalizer runs late.
  if (guard._weakOwner && owner === undefined) return undefined;

  if (filter && !guard._signal?.aborted) {
    let accepted = false;
    let errors: Errors;
    hub._probe?.filter?.(row);
    try {
      accepted = filter.call(owner, event);
    } catch (error) {
      errors = report(hub, error, event, label!, owner);
    }
    unwind(hub, event, label!, owner);
    // A filter is a user's function, and may have done anything.
    if (!accepted || !isActiveSince(store, row, began) || isStopped(hub, channel, event)) {
      return errors;
    }
  }

  // An abort listener that runs before ours may emit, or keep the abort from us.
  if (guard._signal?.aborted) {
    end(store, row, 'signal');
    return catchUp(hub);
  }

  const probe = label && hub._probe;
  probe?.call?.(row, label!, owner);
  if (guard._once) end(store, row, 'once');
  const errors = guard._relays
    ? (handler(event) as Errors)
    : call(hub, event, handler, owner, holder);
  if (guard._relays && label) unwind(hub, event, label, owner);
  probe?.called?.();
  // After the handler, which an observer could otherwise outrun by destroying its owner.
  return join(errors, catchUp(hub));
}

/** Calls one handler, and deals with what it throws or returns. */
function call(
  hub: Hub,
  event: object,
  handler: AnyHandler,
  owner: unknown,
  holder: Holder,
): Errors {
  let errors: Errors;
  try {
    const result = handler.call(owner, event);
    if (result !== undefined) watch(hub, result, holder, event, handler, owner);
  } catch (error) {
    errors = report(hub, error, event, handler, owner);
  }
  unwind(hub, event, handler, owner);
  return errors;
}
