import { type AnyEventClass, assertEventClass, type EventOf } from '../../core/internal/checks.js';
import { handleFor } from '../../core/internal/resources.js';
import { type Probe, viewOf } from '../../core/internal/tools.js';
import type { EventBus, Subscription } from '../../index.js';

/** The result of `spy`. Disposing it stops collecting events, and keeps those already collected. */
export interface Spy<E = object> extends Subscription {
  /** The collected events, in the order that their emits began. They are not copies. */
  readonly events: readonly E[];
}

/**
 * Collects every event that is emitted or flushed, including canceled events but not replays. A spy
 * is not a subscription on the bus, so `listenerCount` does not count it and `bus.clear()` does not
 * end it.
 *
 * @param bus - The bus to observe.
 * @returns A `Spy` whose `events` array grows until it is disposed.
 * @throws `TypeError` if `bus` is not an `EventBus`.
 */
export function spy(bus: EventBus): Spy;
/**
 * Collects the events of one class and its subclasses, including canceled events but not replays.
 *
 * @param bus - The bus to observe.
 * @param type - The event class to collect.
 * @returns A `Spy` whose `events` array grows until it is disposed.
 * @throws `TypeError` if `bus` is not an `EventBus` or `type` is not an event class.
 * @example
 * const deaths = spy(bus, Died);
 * knight.hurt(100);
 * expect(deaths.events).toEqual([new Died(knight)]);
 */
export function spy<Type extends AnyEventClass>(bus: EventBus, type: Type): Spy<EventOf<Type>>;
export function spy(bus: EventBus, ...types: unknown[]): Spy {
  const view = viewOf(bus);
  // Count the arguments, so that a class that is `undefined` by mistake (as in a circular import)
  // throws and does not collect every event.
  const type = types.length > 0 ? assertEventClass(types[0]) : undefined;
  const events: object[] = [];
  const probe: Probe = {
    enter(_, event, origin) {
      if (origin !== 'replay' && (!type || event instanceof type)) events.push(event);
    },
  };
  view._attach(probe);
  return Object.assign(
    handleFor(() => view._detach(probe)),
    { events },
  );
}
