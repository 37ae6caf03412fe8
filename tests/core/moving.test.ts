import { Entity, EventBus } from 'knell';
import { expect, test, vi } from 'vitest';
import { Ping, recorder, thrownBy } from '../support/fixtures.js';

test('a hero is carried from one scene to the next, and pauses and ends with that', () => {
  const bus = new EventBus();
  const [cave, town] = [new Entity(bus), new Entity(bus)];
  const hero = new Entity(cave);
  const bag = hero.subscriptions.on(Ping, vi.fn());
  expect(bag.moveTo(town.subscriptions)).toBe(bag);
  cave.destroy();
  expect([hero.destroyed, bus.listenerCount()]).toEqual([false, 1]);
  town.disable();
  expect([bag.listening, bus.listenerCount()]).toEqual([false, 0]);
  town.destroy();
  expect(hero.destroyed).toBe(true);
});

test('its subscriptions keep their places, unless the move pauses or wakes them', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const [awake, asleep] = [bus.bag(), bus.bag()];
  asleep.disable();
  const bag = bus.bag().on(Ping, note('moved'));
  bus.on(Ping, note('other'));
  for (const parent of [awake, asleep, bus]) {
    bag.moveTo(parent);
    bus.emit(new Ping());
  }
  expect(log).toEqual(['moved', 'other', 'other', 'other', 'moved']);
});

test('it becomes the newest child, unless that was its parent already', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const [moved, parent] = [bus.bag().add(note('moved')), bus.bag()];
  const oldest = parent.child().add(note('oldest'));
  moved.moveTo(parent);
  oldest.moveTo(parent);
  parent.dispose();
  expect(log).toEqual(['moved', 'oldest']);
});

test('a disposed parent disposes it, and a disposed bag stays disposed', () => {
  const bus = new EventBus();
  const [bag, dead] = [bus.bag().on(Ping, vi.fn()), bus.bag()];
  dead.dispose();
  bag.moveTo(dead).moveTo(bus.bag());
  expect([bag.disposed, bag.listening, bus.listenerCount()]).toEqual([true, false, 0]);
});

test('a cycle or another bus is refused, and changes nothing', () => {
  const root = new EventBus().bag();
  const bag = root.child();
  const other = new EventBus();
  for (const parent of [bag, bag.child().child()]) {
    expect(thrownBy(() => bag.moveTo(parent))).toEqual(
      new TypeError('Knell cannot move a bag into itself or its own child.'),
    );
  }
  for (const parent of [other, other.bag()]) {
    expect(thrownBy(() => bag.moveTo(parent))).toEqual(
      new TypeError('Knell cannot move a bag to another bus.'),
    );
  }
  root.dispose();
  expect(bag.disposed).toBe(true);
});

test('the deepest leaf may reach level 1,000 and no further', () => {
  const bus = new EventBus();
  const levels = [bus.bag()];
  while (levels.length < 999) levels.push(levels.at(-1)!.child());
  const bag = bus.bag();
  bag.child();
  const leaf = bag.child().child();
  expect(() => bag.moveTo(levels[998]!)).toThrow(RangeError);
  bag.moveTo(levels[997]!);
  expect(() => leaf.child()).toThrow(RangeError);
  bag.moveTo(levels[0]!);
  expect(leaf.child().disposed).toBe(false);
});

test('the children that stay keep their order', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const parent = bus.bag();
  const children = [1, 2, 3].map((name) => parent.child().add(note(name)));
  children[1]!.moveTo(bus);
  parent.dispose();
  expect(log).toEqual([3, 1]);
});

test('a move under a sibling is one level down, and may be too deep', () => {
  const bus = new EventBus();
  const [bag, sibling] = [bus.bag(), bus.bag()];
  for (let level = 0, leaf = bag; level < 1000; level++) leaf = leaf.child();
  expect(() => bag.moveTo(sibling)).toThrow(RangeError);
});
