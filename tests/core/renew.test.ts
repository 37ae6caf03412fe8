import { EventBus, type SubscriptionBag } from 'knell';
import { expect, test } from 'vitest';
import { failWith, Ping, recorder, thrownBy } from '../support/fixtures.js';

function setUp() {
  const bus = new EventBus();
  return { bus, bag: bus.bag({ name: 'owner' }), ...recorder() };
}

test('renew disposes the last child of the key, and returns a new one with the same owner', () => {
  const { bus, bag, log, note } = setUp();
  const first = bag.renew('state').on(Ping, note('first')).add(note('cleanup'));
  const second = bag.renew('state').on(Ping, note('second'));
  bus.emit(new Ping());
  expect([log, first.disposed, second.disposed]).toEqual([['cleanup', 'second'], true, false]);
  expect(second.owner).toBe(bag.owner);
});

test('keys are compared as in a Map, and each bag has its own', () => {
  const { bag } = setUp();
  const keys = [0, '0', '', false, NaN, {}, {}, Symbol('key'), '__proto__'];
  const children = keys.map((key) => bag.renew(key));
  for (const key of keys) bag.child().renew(key);
  expect(children.filter((child) => child.disposed)).toHaveLength(0);
  for (const key of keys) bag.renew(key);
  expect(children.filter((child) => child.disposed)).toHaveLength(keys.length);
});

test.each([undefined, null])('a key of %o is refused', (key) => {
  const { bag } = setUp();
  expect(thrownBy(() => bag.renew(key as never))).toBeInstanceOf(TypeError);
  expect(() => bag.renew(key as never)).toThrow('a key for renew');
});

test('a handler that renews its own bag stops the rest of it, and the new one misses that event', () => {
  const { bus, bag, log, note } = setUp();
  bag
    .renew('state')
    .on(Ping, () => bag.renew('state').on(Ping, note('new')))
    .on(Ping, note('old'));
  bus.emit(new Ping());
  expect(log).toEqual([]);
  bus.emit(new Ping());
  expect(log).toEqual(['new']);
});

test("the new child follows its parent's pause, but not the last child's pause or scale", () => {
  const { bag } = setUp();
  const first = bag.renew('state');
  first.disable();
  first.timeScale = 2;
  bag.disable();
  const second = bag.renew('state');
  expect([first.disposed, second.listening, second.timeScale]).toEqual([true, false, 1]);
  bag.enable();
  expect(second.listening).toBe(true);
});

test('a child that has moved to another parent is still replaced', () => {
  const { bus, bag } = setUp();
  const moved = bag.renew('state').moveTo(bus.bag());
  bag.renew('state');
  expect(moved.disposed).toBe(true);
});

test('the child ends with its parent, and a disposed parent gives disposed children', () => {
  const { bag } = setUp();
  const child = bag.renew('state');
  bag.dispose();
  const children = [child, bag.renew('state'), bag.renew('state')];
  expect(children.map((each) => each.disposed)).toEqual([true, true, true]);
});

test('if a cleanup of the last child disposes the parent, the new child is disposed', () => {
  const { bag } = setUp();
  bag.renew('state').add(() => bag.dispose());
  expect(bag.renew('state').disposed).toBe(true);
});

test('a cleanup that renews the key that is being renewed gets a disposed bag', () => {
  const { bag } = setUp();
  const inner: SubscriptionBag[] = [];
  bag
    .renew('state')
    .add(() => inner.push(...['state', 'state', 'other'].map((key) => bag.renew(key))));
  const outer = bag.renew('state');
  expect([...inner, outer].map((each) => each.disposed)).toEqual([true, true, false, false]);
  bag.renew('state');
  expect(outer.disposed).toBe(true);
});

test('a cleanup of a child that was disposed directly can start the next child of its key', () => {
  const { bag } = setUp();
  let next!: SubscriptionBag;
  bag
    .renew('state')
    .add(() => void (next = bag.renew('state')))
    .dispose();
  expect(next.disposed).toBe(false);
  bag.renew('state');
  expect(next.disposed).toBe(true);
});

test('if a cleanup throws, the other cleanups run, renew throws, and the key still works', () => {
  const { bag, log, note } = setUp();
  bag.renew('state').add(note('cleanup')).add(failWith('oops'));
  expect([thrownBy(() => bag.renew('state')), log]).toEqual(['oops', ['cleanup']]);
  expect(bag.renew('state').disposed).toBe(false);
});

test('renew takes the options of child', () => {
  const bag = new EventBus().bag();
  bag.disable();
  expect(bag.renew('menu', { independent: true }).listening).toBe(true);
});

test('a wrong option of renew leaves the current child alone', () => {
  const bag = new EventBus().bag();
  const child = bag.renew('state');
  expect(() => bag.renew('state', { weak: true } as never)).toThrow(TypeError);
  expect(() => bag.renew('state', { lifetime: true })).toThrow(TypeError);
  expect(child.disposed).toBe(false);
});

test('a key that is dropped as a target ends its child, even after a clear', () => {
  const bus = new EventBus();
  const enemy = bus.bag({}, { lifetime: true });
  const child = bus.bag().renew(enemy.owner);
  child.clear();
  expect(child.size).toBe(0);
  enemy.dispose();
  expect(child.disposed).toBe(true);
});

test('a key that only equals the id of a dropped target keeps its child', () => {
  const bus = new EventBus();
  const child = bus.bag().renew(0);
  bus.dropTarget(0);
  expect(child.disposed).toBe(false);
});
