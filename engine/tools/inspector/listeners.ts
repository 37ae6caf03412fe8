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

const isUserSubscription = (info: RowInfo): boolean => info._kind === 'subscription';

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
 * Who would hear an event of this class and target, in delivery order, and who is subscribed but
 * would not. It needs no `Inspector`, and walks every subscription of the bus.
 *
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
