import { DataEvent, EventBus, eventName } from 'knell';
import { expect, test, vi } from 'vitest';

vi.resetModules();
const other = await import('knell');

test.each<[string, (bus: EventBus) => unknown]>([
  ['EventBus', (bus) => new other.Entity(bus)],
  ['SubscriptionBag', (bus) => new other.EventBus().bag().moveTo(bus.bag())],
  ['Entity', (bus) => bus.bag().moveTo(new other.Entity(new other.EventBus()) as never)],
  ['SubscriptionTable', (bus) => bus.bag().attach(new other.SubscriptionTable())],
])("another copy's %s is refused as that", (kind, act) => {
  expect(() => act(new EventBus())).toThrow(
    `the ${kind} of another copy of Knell. Two copies are loaded`,
  );
});

test("another copy's events are named, canceled and extended as its own are", () => {
  class Blow extends other.DataEvent('Given', other.CancelableEvent)<{ amount: number }> {}
  class Crit extends DataEvent('Crit', Blow)<{ factor: number }> {}
  const bus = new EventBus();
  const late = vi.fn();
  bus.on(Blow, (blow) => blow.cancel());
  bus.on(Blow, late);
  const crit = new Crit({ amount: 1, factor: 2 });
  expect([bus.emit(crit), late.mock.calls, eventName(Blow)]).toEqual([false, [], 'Given']);
  expect(crit).toEqual({ amount: 1, factor: 2 });
});
