import { EventBus } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import { allThrownBy, failWith, Hit, Ping, Pong, recorder, thrownBy } from '../support/fixtures.js';

test('handlers and filters run with this set to the owner', () => {
  const bus = new EventBus();
  const owner = {};
  const spy = vi.fn(() => true);
  const bag = bus.bag(owner).on(Ping, spy).once(Pong, spy, { filter: spy }).onSelf(Hit, spy);
  for (const event of [new Ping(), new Pong(), new Pong(), new Hit(owner), new Hit({})]) {
    bus.emit(event);
  }
  expect(spy.mock.contexts.map((self) => self === owner)).toEqual([true, true, true, true]);
  expect(bag.owner).toBe(owner);
});

test("off ends this bag's subscriptions alone", () => {
  const bus = new EventBus();
  const handler = vi.fn();
  const bag = bus.bag(0).on(Hit, handler).onSelf(Hit, handler);
  bag.child().on(Hit, handler);
  bus.on(Hit, handler);
  expect([bag.off(Hit, handler), bag.off(Hit, handler)]).toEqual([true, false]);
  expect([bag.size, bus.listenerCount()]).toEqual([0, 2]);
});

test('clear ends its own subscriptions, and keeps its children and cleanups', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const bag = bus.bag().on(Ping, note('own')).add(note('cleanup'));
  bag.child().on(Ping, note('child'));
  bag.clear();
  bus.emit(new Ping());
  bag.dispose();
  expect(log).toEqual(['child', 'cleanup']);
});

describe('disable and enable', () => {
  test('a disabled bag hears nothing and buffers nothing, even what it adds meanwhile', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const bag = bus.bag().on(Ping, note('old'));
    bag.disable();
    bag.on(Ping, note('new'));
    bus.emit(new Ping());
    expect([bag.enabled, bag.size, bus.listenerCount()]).toEqual([false, 2, 0]);
    bag.enable();
    expect(log).toEqual([]);
    bus.emit(new Ping());
    expect(log).toEqual(['old', 'new']);
  });

  test("its subscriptions rejoin last, in their first order, then each child's", () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const bag = bus.bag();
    const [older, newer] = [bag.child(), bag.child()];
    newer.on(Ping, note(5));
    older.on(Ping, note(4));
    bag.on(Ping, note(2)).on(Ping, note(3));
    bus.on(Ping, note(1));
    bag.disable();
    bag.enable();
    bus.emit(new Ping());
    expect(log).toEqual([1, 2, 3, 4, 5]);
  });

  test('enabling an enabled bag keeps its place', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const bag = bus.bag().on(Ping, note(1));
    bus.on(Ping, note(2));
    bag.enable();
    bus.emit(new Ping());
    expect(log).toEqual([1, 2]);
  });

  test('a child listens only while it and all its ancestors are enabled', () => {
    const bus = new EventBus();
    const root = bus.bag();
    root.disable();
    const leaf = root.child().child().on(Ping, vi.fn());
    expect([leaf.enabled, bus.listenerCount()]).toEqual([true, 0]);
    leaf.disable();
    root.enable();
    expect(bus.listenerCount()).toBe(0);
    leaf.enable();
    expect(bus.listenerCount()).toBe(1);
  });
});

describe('children', () => {
  test('have the same owner, or their own', () => {
    const bag = new EventBus().bag('parent');
    expect([bag.child().owner, bag.child(0).owner]).toEqual(['parent', 0]);
  });

  test('nest 1,000 levels deep and no further', () => {
    const bus = new EventBus();
    const root = bus.bag();
    let bag = root;
    for (let level = 0; level < 1000; level++) bag = bag.child().on(Ping, () => {});
    expect(thrownBy(() => bag.child())).toEqual(
      new RangeError("Knell's bags are nested past 1000 levels. Make them siblings instead."),
    );
    root.disable();
    root.enable();
    expect(bus.listenerCount()).toBe(1000);
    root.dispose();
    expect([bag.disposed, bus.listenerCount()]).toEqual([true, 0]);
  });
});

describe('dispose', () => {
  test("ends the whole subtree, then runs the children's cleanups and its own, newest first", () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const bag = bus.bag().add(note(4)).add(note(3)).on(Ping, note('heard'));
    bag.child().add(note(2)).on(Ping, note('heard'));
    const newest = bag.child().add(note(1));
    newest.add(() => bus.emit(new Ping()));
    bag[Symbol.dispose]();
    expect(log).toEqual([1, 2, 3, 4]);
  });

  test('runs each cleanup once, even if others throw or dispose again', () => {
    const bag = new EventBus().bag();
    const { log, note } = recorder();
    bag.add(note('last')).add(failWith('own'));
    bag.child().add(note('early')).dispose();
    const child = bag.child().add(failWith('child'));
    child.add(() => [bag.dispose(), child.dispose()]);
    expect(allThrownBy(() => bag.dispose())).toEqual(['child', 'own']);
    bag.dispose();
    expect(log).toEqual(['early', 'last']);
  });

  test('calls dispose, unsubscribe or Symbol.dispose on what was added', () => {
    const spy = vi.fn();
    const things = [{ dispose: spy }, { unsubscribe: spy }, { [Symbol.dispose]: spy }];
    const bag = new EventBus().bag();
    for (const thing of things) bag.add(thing);
    bag.dispose();
    bag.add(things[0]!);
    expect(spy.mock.contexts).toEqual([things[2], things[1], things[0], things[0]]);
  });

  test('aborts its signal, also one first asked for afterwards', () => {
    const bus = new EventBus();
    const [early, late] = [bus.bag(), bus.bag()];
    const { signal } = early;
    expect([signal.aborted, early.signal === signal]).toEqual([false, true]);
    early.dispose();
    late.dispose();
    expect([signal.reason.name, late.signal.reason.name]).toEqual(['AbortError', 'AbortError']);
  });

  test('leaves a bag where nothing can leak', () => {
    const bus = new EventBus();
    const cleanup = vi.fn();
    const bag = bus.bag();
    bag.dispose();
    bag.on(Ping, vi.fn()).add(cleanup).enable();
    const child = bag.child().on(Ping, vi.fn());
    expect([bag.size, child.disposed, bus.listenerCount()]).toEqual([0, true, 0]);
    expect(cleanup).toHaveBeenCalledOnce();
  });
});
