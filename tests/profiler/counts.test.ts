import { Entity, EventBus, GameEvent } from 'knell';
import { Profiler } from 'knell/profiler';
import { expect, test } from 'vitest';
import { failWith, Hit, LoudPing, Ping, Pong } from '../support/fixtures.js';
import { isFreed } from '../support/memory.js';

const handler = () => {};

const rowsOf = (profiler: Profiler) =>
  profiler
    .endFrame()
    .events.map(
      ({ name, emits, deliveries, unheard }) => `${name} ${emits} ${deliveries} ${unheard}`,
    )
    .sort();

test('it counts emits, deliveries and unheard emits by class, nested and failing ones too', () => {
  const bus = new EventBus({ onError: handler });
  const profiler = new Profiler(bus);
  bus.on(Ping, () => bus.emit(new Pong()));
  bus.on(Ping, failWith('oops'));
  bus.on(Hit, handler, { filter: (hit) => hit.amount > 1 });
  bus.emit(new LoudPing());
  bus.enqueue(new Hit(0, 1));
  bus.enqueue(new Hit(0, 2));
  bus.flush();
  expect(rowsOf(profiler)).toEqual(['Hit 2 1 1', 'LoudPing 1 2 0', 'Pong 1 0 1']);
  expect(profiler.frames[0]).toMatchObject({ index: 0, emits: 4, deliveries: 3 });
  expect(profiler.endFrame()).toMatchObject({ index: 1, emits: 0, events: [], handlers: [] });
});

test('a replay is a delivery, and neither an emit nor unheard', () => {
  const bus = new EventBus();
  bus.retain(new Ping());
  const profiler = new Profiler(bus);
  bus.on(Ping, handler, { replay: true });
  bus.on(Ping, () => {}, { replay: true, filter: () => false });
  expect(rowsOf(profiler)).toEqual(['Ping 0 1 0']);
});

test('enabling and disabling count as adding and removing, from the moment it attaches', () => {
  const bus = new EventBus();
  const bag = bus.bag().on(Ping, handler).on(Pong, handler);
  const profiler = new Profiler(bus);
  bag.disable();
  bag.on(Hit, handler).enable();
  bus.on(Ping, handler).dispose();
  expect(profiler.endFrame()).toMatchObject({ added: 4, removed: 3, live: 3 });
  bag.disable();
  bag.dispose();
  expect(profiler.endFrame()).toMatchObject({ added: 0, removed: 3, live: 0 });
});

test('attached or disposed inside a handler, it counts the emits that begin under it', () => {
  const bus = new EventBus();
  let profiler!: Profiler;
  bus.once(Ping, () => (profiler = new Profiler(bus)));
  bus.once(Ping, () => bus.emit(new Pong()));
  bus.on(Pong, () => [profiler.dispose(), bus.emit(new Hit(0))]);
  bus.emit(new Ping());
  expect(rowsOf(profiler)).toEqual(['Pong 1 1 0']);
});

test('classes that share a name stay apart, under their given names where they have them', () => {
  const named = (name: string) => class t extends GameEvent(name) {};
  const plain = () => class t {};
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  for (const Type of [named('Won'), named('Lost'), plain(), plain(), class {}])
    bus.emit(new Type());
  profiler.endFrame();
  const names = profiler.summary().events.map((event) => event.name);
  expect(names.sort()).toEqual(['(anonymous)', 'Lost', 'Won', 't', 't']);
});

test('it keeps the latest frames, oldest first, and stops keeping them when disposed', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { frames: 2 });
  for (let i = 0; i < 3; i++) profiler.endFrame();
  profiler[Symbol.dispose]();
  bus.emit(new Ping());
  expect(profiler.endFrame().emits).toBe(0);
  expect(profiler.frames.map((frame) => frame.index)).toEqual([1, 2]);
});

test('a bus takes one at a time, and bad arguments are refused', () => {
  const bus = new EventBus();
  expect(() => new Profiler({} as never)).toThrow('an EventBus');
  expect(() => new Profiler(bus, { frames: 0 })).toThrow('frames to be a whole number');
  const first = new Profiler(bus);
  expect(() => new Profiler(bus)).toThrow('This bus has a Profiler');
  first.dispose();
  const second = new Profiler(bus);
  first.dispose();
  bus.emit(new Ping());
  expect(second.endFrame().emits).toBe(1);
});

test('it keeps no owner, handler or event alive', async () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { captureSites: true });
  const freed = await isFreed(() => {
    const owner = new Entity(bus);
    owner.subscriptions.onSelf(Hit, () => owner.destroy());
    bus.emit(new Hit(owner));
    return owner;
  });
  expect([freed, profiler.endFrame().deliveries]).toEqual([true, 1]);
});
