import { runInNewContext } from 'node:vm';
import { CancelableEvent, EntityDestroyed, EventBus, eventName, GameEvent, Tick } from 'knell';
import { expect, test, vi } from 'vitest';
import { Attack, CriticalHit, Hit, LoudPing, Ping, recorder } from '../support/fixtures.js';

test('an event is an instance of any class', () => {
  class Plain {}
  const bus = new EventBus();
  const handler = vi.fn();
  const event = new Plain();
  bus.on(Plain, handler);
  bus.emit(event);
  expect(handler).toHaveBeenCalledExactlyOnceWith(event);
});

test('platform and frozen classes work, and stay untouched', () => {
  class Frozen {}
  Object.freeze(Object.freeze(Frozen).prototype);
  const keysOf = () => [Event, Event.prototype].flatMap((each) => Reflect.ownKeys(each));
  const keys = keysOf();
  const bus = new EventBus();
  const { log, note } = recorder();
  bus.on(Event, note('event'));
  bus.on(Frozen, note('frozen'));
  bus.emit(new CustomEvent('click'));
  bus.emit(Object.freeze(new Frozen()));
  expect(log).toEqual(['event', 'frozen']);
  expect(keysOf()).toEqual(keys);
});

test('a class from another realm works', () => {
  const Foreign = runInNewContext('(class Foreign {})') as new () => object;
  const bus = new EventBus();
  const handler = vi.fn();
  bus.on(Foreign, handler);
  bus.emit(new Foreign());
  expect(handler).toHaveBeenCalledOnce();
});

test('GameEvent adds no field, and passes arguments to its base', () => {
  expect(Reflect.ownKeys(new Ping())).toEqual([]);
  expect({ ...(new CriticalHit('hero', 9) as object) }).toEqual({ target: 'hero', amount: 9 });
  expect(new CriticalHit('hero')).toBeInstanceOf(Hit);
});

test("eventName is the given name, or else the class's own", () => {
  class Short extends GameEvent('Given') {}
  class Subclass extends Short {}
  expect(
    [Short, Subclass, LoudPing, Map, GameEvent('Bare'), Tick, EntityDestroyed].map(eventName),
  ).toEqual(['Given', 'Subclass', 'LoudPing', 'Map', 'Bare', 'Tick', 'EntityDestroyed']);
});

test('a plain subclass of a named class is its own key', () => {
  class Echo extends Ping {}
  const bus = new EventBus();
  const { log, note } = recorder();
  bus.on(Ping, note('ping'));
  bus.emit(new Ping());
  bus.on(Echo, note('echo'));
  bus.emit(new Ping());
  bus.emit(new Echo());
  expect(log).toEqual(['ping', 'ping', 'echo', 'ping']);
});

test('a cancelable event remembers that it was canceled', () => {
  const attack = new Attack();
  expect(attack).toBeInstanceOf(CancelableEvent);
  expect(attack.canceled).toBe(false);
  attack.cancel();
  expect(attack.canceled).toBe(true);
});

test('a Tick carries its time', () => {
  expect(new Tick(16).deltaMs).toBe(16);
});

test('two buses share nothing', () => {
  const [first, second] = [new EventBus(), new EventBus()];
  const { log, note } = recorder();
  first.on(Ping, note('first'));
  second.on(Ping, note('second'));
  second.emit(new Ping());
  expect(log).toEqual(['second']);
});

test('two classes that a minifier gave one name stay distinct', () => {
  const minified = (name: string) => class t extends GameEvent(name) {};
  const [Won, Lost] = [minified('Won'), minified('Lost')];
  const bus = new EventBus();
  const { log, note } = recorder();
  for (const type of [Won, Lost]) bus.on(type, note(eventName(type)));
  bus.emit(new Lost());
  expect([Won.name, log]).toEqual([Lost.name, ['Lost']]);
});
