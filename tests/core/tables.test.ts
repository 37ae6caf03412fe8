import { EventBus, SubscriptionTable } from 'knell';
import { expect, test, vi } from 'vitest';
import { failWith, Hit, Ping, Pong, recorder, thrownBy } from '../support/fixtures.js';

test('one table serves many owners, each as this and as its own target', () => {
  const bus = new EventBus();
  const spy = vi.fn();
  const table = new SubscriptionTable<string>().onSelf(Hit, spy).on(Ping, spy);
  for (const owner of ['a', 'b']) bus.bag(owner).attach(table).attach(table);
  bus.emit(new Ping());
  bus.emit(new Hit('b'));
  expect(spy.mock.contexts).toEqual(['a', 'b', 'b']);
});

test('extending a table leaves it as it was', () => {
  const bus = new EventBus();
  const base = new SubscriptionTable().on(Ping, vi.fn());
  const extended = base.on(Pong, vi.fn());
  expect([bus.bag().attach(base).size, bus.bag().attach(extended).size]).toEqual([1, 2]);
});

test('options apply, as they were when the row was added', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const options = { priority: 1, target: 'a', once: true };
  const table = new SubscriptionTable().on(Hit, note('all')).on(Hit, note('urgent'), options);
  options.target = 'b';
  bus.bag().attach(table);
  for (const target of ['b', 'a', 'a']) bus.emit(new Hit(target));
  expect(log).toEqual(['all', 'urgent', 'all', 'all']);
});

test('detach ends what the table lists and nothing else', () => {
  const handler = vi.fn();
  const table = new SubscriptionTable<number>()
    .on(Ping, handler)
    .onSelf(Hit, handler)
    .on(Hit, handler, { target: 2 });
  const bag = new EventBus().bag(1).on(Hit, handler).attach(table);
  expect(bag.detach(table).detach(table).size).toBe(1);
});

test('a table with onSelf needs an owner, and attaches nothing without one', () => {
  const table = new SubscriptionTable<never>().on(Ping, vi.fn()).onSelf(Hit, vi.fn());
  const bag = new EventBus().bag(undefined as never);
  expect(() => bag.attach(table.on(Pong, vi.fn()))).toThrow('a bag with an owner');
  expect(bag.size).toBe(0);
});

test("detach in a bag without an owner does not take onSelf's row for an untargeted one", () => {
  const handler = vi.fn();
  const bag = new EventBus().bag(undefined as never).on(Hit, handler);
  expect(bag.detach(new SubscriptionTable<never>().onSelf(Hit, handler)).size).toBe(1);
});

test('a table attaches whole even if a replayed handler throws', () => {
  const bus = new EventBus();
  const table = new SubscriptionTable().on(Ping, failWith(1), { replay: true }).on(Pong, vi.fn());
  const bag = bus.bag();
  bus.retain(new Ping());
  expect([thrownBy(() => bag.attach(table)), bag.size]).toEqual([1, 2]);
});

test('on a new bag, a table keeps its priorities, and a row that it has twice counts once', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const twice = note('twice');
  bus.bag().attach(new SubscriptionTable().on(Ping, twice).on(Pong, twice).on(Ping, twice));
  bus.bag().attach(new SubscriptionTable().on(Ping, note('urgent'), { priority: 1 }));
  bus.emit(new Ping());
  expect(log).toEqual(['urgent', 'twice']);
});

test('a disposed bag attaches nothing, and a weak one attaches for its owner', () => {
  const bus = new EventBus();
  const [owner, heard, disposed] = [{}, vi.fn(), bus.bag({})];
  const table = new SubscriptionTable<object>().onSelf(Hit, heard).on(Ping, heard);
  disposed.dispose();
  disposed.attach(table);
  bus.bag(owner, { weak: true }).attach(table);
  for (const event of [new Hit(owner), new Ping()]) bus.emit(event);
  expect(heard.mock.contexts).toEqual([owner, owner]);
});
