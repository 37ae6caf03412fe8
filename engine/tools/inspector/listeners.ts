import {
  type AnyEventClass,
  assertEventClass,
  type EventOf,
  type TargetOf,
} from '../../core/internal/checks.js';
import { type BusView, type Row, type RowInfo, viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { isSameKey, nameOfCall, nameOfType } from '../shared/names.js';
import { pausedByText } from './explanations.js';
import { matchesClass, pauseAt } from './followed-row.js';
import type { Listener, Listeners } from './types.js';

/** A wait whose target has been dropped can receive no new emit, so it is treated as ended. */
const isUserSubscription = (info: RowInfo): boolean =>
  info._kind === 'subscription' && !info._isTargetDropped;

const describe = (view: BusView, row: Row, info: RowInfo): Listener => ({
  name: nameOfCall(info._owner, info._handler),
  event: nameOfType(info._channel!._type),
  handler: info._handler,
  owner: info._owner,
  target: info._target,
  priority: info._priority,
  once: info._once,
  filtered: info._filtered,
  pausedBy: pausedByText(pauseAt(view, row)),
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
  const hearing = view._rowsReachedBy(asked, target).flatMap((row) => {
    const info = view._describe(row);
    return isUserSubscription(info) ? describe(view, row, info) : [];
  });
  const paused = [];
  const elsewhere = [];
  for (const row of view._allRows()) {
    const info = view._describe(row);
    if (!isUserSubscription(info) || !matchesClass(info._channel!._type, asked)) continue;
    if (info._target !== undefined && !isSameKey(info._target, target)) {
      elsewhere.push(describe(view, row, info));
    } else if (!info._listening) paused.push(describe(view, row, info));
  }
  return { hearing, paused, elsewhere };
}
