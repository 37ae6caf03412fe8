import {
  type AnyEventClass,
  assertEventClass,
  type EventOf,
  type TargetOf,
} from '../../core/internal/checks.js';
import { type BusView, type RowInfo, viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { isSameKey, nameOfCall, nameOfType } from './names.js';
import type { Listener, Listeners } from './types.js';
import { covers, pauserOf } from './watch.js';

const isUsers = (facts: RowInfo): boolean => facts._kind === 'subscription';

const describe = (view: BusView, facts: RowInfo): Listener => ({
  name: nameOfCall(facts._owner, facts._handler),
  event: nameOfType(facts._channel!._type),
  handler: facts._handler,
  owner: facts._owner,
  target: facts._target,
  priority: facts._priority,
  once: facts._once,
  filtered: facts._filtered,
  pausedBy: pauserOf(view, facts._bag),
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
  const hearing = reached.filter(isUsers).map((facts) => describe(view, facts));
  const paused = [];
  const elsewhere = [];
  for (const row of view._allRows()) {
    const facts = view._describe(row);
    if (!isUsers(facts) || !covers(facts._channel!._type, asked)) continue;
    if (facts._target !== undefined && !isSameKey(facts._target, target)) {
      elsewhere.push(describe(view, facts));
    } else if (!facts._listening) paused.push(describe(view, facts));
  }
  return { hearing, paused, elsewhere };
}
