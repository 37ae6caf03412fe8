import {
  type AnyEventClass,
  assertEventClass,
  type EventOf,
  type TargetOf,
} from '../../core/internal/checks.js';
import { type BusView, type RowInfo, viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { isSameKey, nameOfCall, nameOfType } from '../shared/names.js';
import { matchesClass, pausingBagName } from './followed-row.js';
import type { Listener, Listeners } from './types.js';

/** A wait whose target has been dropped can receive no new emit, so it is treated as ended. */
const isUserSubscription = (info: RowInfo): boolean =>
  info._kind === 'subscription' && !info._isTargetDropped;

const describe = (view: BusView, info: RowInfo): Listener => ({
  name: nameOfCall(info._owner, info._handler),
  event: nameOfType(info._channel!._type),
  handler: info._handler,
  owner: info._owner,
  target: info._target,
  priority: info._priority,
  once: info._once,
  filtered: info._filtered,
  pausedBy: pausingBagName(view, info._bag),
});

/**
 * Lists the subscriptions that would receive an event of a class, and those that are subscribed to
 * the class but would not receive it. It needs no `Inspector`. It visits every subscription of the
 * bus.
 *
 * @param bus - The bus to examine.
 * @param type - The event class.
 * @param target - The target that the event would have, if any.
 * @returns Three lists of subscriptions. They refer to the real owners and targets, and so keep
 *   them alive.
 * @throws `TypeError` if `bus` is not an `EventBus` or `type` is not an event class.
 * @example
 * console.table(listeners(bus, Died, boss).hearing);
 */
export function listeners<Type extends AnyEventClass>(
  bus: EventBus,
  type: Type,
  target?: TargetOf<EventOf<Type>>,
): Listeners {
  const view = viewOf(bus);
  const asked = assertEventClass(type);
  const reached = view._rowsReachedBy(asked, target).map((row) => view._describe(row));
  const hearing = reached.filter(isUserSubscription).map((info) => describe(view, info));
  const paused = [];
  const elsewhere = [];
  for (const row of view._allRows()) {
    const info = view._describe(row);
    if (!isUserSubscription(info) || !matchesClass(info._channel!._type, asked)) continue;
    if (info._target !== undefined && !isSameKey(info._target, target)) {
      elsewhere.push(describe(view, info));
    } else if (!info._listening) paused.push(describe(view, info));
  }
  return { hearing, paused, elsewhere };
}
