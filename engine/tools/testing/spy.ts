import { type AnyEventClass, assertEventClass, type EventOf } from '../../core/internal/checks.js';
import { handleFor } from '../../core/internal/resources.js';
import { type Probe, viewOf } from '../../core/internal/tools.js';
import type { EventBus, Subscription } from '../../index.js';

/** What `spy` returns. Disposing it stops the watching, and keeps the events. */
export interface Spy<E = object> extends Subscription {
  /** The events so far, in the order that their emits began. */
  readonly events: readonly E[];
}

/** Collects every event that is emitted or flushed, canceled or not. It counts as no listener. */
export function spy(bus: EventBus): Spy;
/**
 * Collects the events of a class and its subclasses, canceled or not. It counts as no listener.
 *
 * @example
 * const deaths = spy(bus, Died);
 * knight.hurt(100);
 * expect(deaths.events).toEqual([new Died(knight)]);
 */
export function spy<Type extends AnyEventClass>(bus: EventBus, type: Type): Spy<EventOf<Type>>;
export function spy(bus: EventBus, ...types: unknown[]): Spy {
  const view = viewOf(bus);
  // An import that came out undefined must not turn "this class" into "all".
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
