import { EventBus } from 'knell';
import { spy } from 'knell/testing';
import { expect, test, vi } from 'vitest';
import { Attack, Hit, LoudPing, Ping, Pong } from '../support/fixtures.js';

test('a spy has the events of a class and its subclasses, whatever their target', () => {
  const bus = new EventBus();
  const [pings, hits] = [spy(bus, Ping), spy(bus, Hit)];
  for (const event of [new Ping(), new Pong(), new Hit(7, 3), new LoudPing()]) bus.emit(event);
  expect(pings.events).toStrictEqual([new Ping(), new LoudPing()]);
  expect(hits.events.map((hit) => hit.amount)).toEqual([3]);
});

test('with no class it has every event, a cause before its effects, canceled ones too', () => {
  const bus = new EventBus();
  const { events } = spy(bus);
  bus.on(Attack, (attack) => [attack.cancel(), bus.emit(new Pong())], { priority: 1e9 });
  expect(bus.emit(new Attack())).toBe(false);
  expect(events.map((event) => event.constructor)).toEqual([Attack, Pong]);
});

test('a queued event counts when it is flushed, and a retained one not again when replayed', () => {
  const bus = new EventBus();
  const { events } = spy(bus);
  bus.enqueue(new Pong());
  bus.retain(new Ping());
  bus.on(Ping, () => {}, { replay: true });
  bus.flush();
  expect(events).toStrictEqual([new Ping(), new Pong()]);
});

test('it counts as no listener, and outlives clear', () => {
  const bus = new EventBus();
  const start = vi.fn();
  bus.whileObserved(Ping, start);
  const { events } = spy(bus, Ping);
  expect([bus.listenerCount(), bus.hasListeners(Ping), start.mock.calls]).toEqual([0, false, []]);
  bus.clear();
  bus.emit(new Ping());
  expect(events).toHaveLength(1);
});

test('disposed, it keeps what it has and leaves other spies alone', () => {
  const bus = new EventBus();
  const [first, second] = [spy(bus), spy(bus)];
  bus.emit(new Ping());
  first[Symbol.dispose]();
  bus.emit(new Ping());
  expect([first.active, first.events.length]).toEqual([false, 1]);
  expect([second.active, second.events.length]).toEqual([true, 2]);
});

test('bad arguments are refused, and an undefined class does not mean all', () => {
  expect(() => spy({} as never)).toThrow('an EventBus');
  expect(() => spy(new EventBus(), new Ping() as never)).toThrow('an event class');
  expect(() => spy(new EventBus(), undefined as never)).toThrow('an event class');
});
