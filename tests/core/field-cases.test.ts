/** Faults that users of other event systems have met. */
import { DispatchDepthError, Entity, EventBus, eventName, GameEvent } from 'knell';
import { expect, test, vi } from 'vitest';
import { failWith, Hit, LoudPing, Ping, Pong, recorder, thrownBy } from '../support/fixtures.js';
import { bytesKeptBy, FLAT_BYTES, isFreed } from '../support/memory.js';

const handler = () => {};

test('when handler A ends B, A and C run', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  bus.on(Ping, () => [log.push('A'), b.dispose()]);
  const b = bus.on(Ping, note('B'));
  bus.on(Ping, note('C'));
  bus.emit(new Ping());
  expect(log).toEqual(['A', 'C']);
});

test('a handler that ends itself and subscribes again gets one call per emit', () => {
  const bus = new EventBus();
  const renew = vi.fn((): unknown => [bus.off(Ping, renew), bus.on(Ping, renew)]);
  bus.on(Ping, renew);
  bus.emit(new Ping());
  bus.emit(new Ping());
  expect(renew).toHaveBeenCalledTimes(2);
});

test('a once handler that emits its own class is called once in all', () => {
  const bus = new EventBus();
  const echo = vi.fn(() => bus.emit(new Ping()));
  bus.once(Ping, echo);
  bus.emit(new Ping());
  expect(echo).toHaveBeenCalledOnce();
});

test('an old handle cannot end a new subscription of the same function', () => {
  const bus = new EventBus();
  const old = bus.on(Ping, handler);
  old.dispose();
  const fresh = bus.on(Ping, handler);
  old.dispose();
  expect([fresh.active, bus.listenerCount()]).toEqual([true, 1]);
});

test('off with a function that never subscribed ends nothing', () => {
  const bus = new EventBus();
  bus.on(Ping, handler);
  expect([bus.off(Ping, () => {}), bus.listenerCount()]).toEqual([false, 1]);
});

test('off with an undefined handler is a TypeError, and ends nothing', () => {
  const bus = new EventBus();
  bus.on(Ping, handler);
  expect(() => bus.off(Ping, undefined as never)).toThrow(TypeError);
  expect(bus.listenerCount()).toBe(1);
});

test('disposing a handle after bus.clear, or after its bag, does nothing', () => {
  const bus = new EventBus();
  const cleared = bus.on(Ping, handler);
  bus.clear();
  const bagged = bus.on(Ping, handler);
  bus.bag().add(bagged).dispose();
  bus.on(Ping, handler);
  cleared.dispose();
  bagged.dispose();
  expect(bus.listenerCount()).toBe(1);
});

test('an entity destroyed in its own handler runs each cleanup once', () => {
  const bus = new EventBus();
  const cleanup = vi.fn();
  const entity = new Entity(bus);
  entity.subscriptions.add(cleanup).onSelf(Hit, entity.destroy).on(Hit, entity.destroy);
  bus.emit(new Hit(entity));
  expect(cleanup).toHaveBeenCalledOnce();
});

test('after 100 restarts of a scene, each event is heard once and the count is back', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  for (let restart = 1; restart <= 100; restart++) {
    const scene = new Entity(bus);
    new Entity(scene).subscriptions.on(Ping, heard);
    bus.emit(new Ping());
    scene.destroy();
    expect([heard.mock.calls.length, bus.listenerCount()]).toEqual([restart, 0]);
  }
});

test('a long-lived bag stays flat while 300,000 of its targets come and go', async () => {
  const bus = new EventBus();
  const bag = bus.bag();
  const kept = await bytesKeptBy(() => {
    const alive: Entity[] = [];
    for (let i = 0; i < 300_000; i++) {
      alive[i % 50]?.destroy();
      bag.on(Hit, handler, { target: (alive[i % 50] = new Entity(bus)) });
    }
  });
  expect(bag.size).toBe(50);
  expect(kept).toBeLessThan(FLAT_BYTES);
});

test('three million subscribe and dispose pairs on a class never emitted leave memory flat', async () => {
  const bus = new EventBus();
  bus.on(Ping, () => {});
  const kept = await bytesKeptBy(() => {
    // Enough that one integer kept for each would show.
    for (let i = 0; i < 3_000_000; i++) bus.on(Ping, handler).dispose();
  });
  expect(kept).toBeLessThan(FLAT_BYTES);
  expect(bus.listenerCount()).toBe(1);
});

test('when the first of three handlers throws, the other two run and the error surfaces', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  for (const each of [failWith('oops'), note(2), note(3)]) bus.on(Ping, each);
  expect([thrownBy(() => bus.emit(new Ping())), log]).toEqual(['oops', [2, 3]]);
});

test('an event enqueued while its class is flushed is delivered once, by the next flush', () => {
  const bus = new EventBus();
  const amounts: number[] = [];
  bus.on(Hit, ({ amount }) => amounts.push(amount) === 1 && bus.enqueue(new Hit(0, 2)));
  bus.enqueue(new Hit(0, 1));
  expect([bus.flush(), [...amounts]]).toEqual([1, [1]]);
  expect([bus.flush(), bus.flush(), amounts]).toEqual([1, 0, [1, 2]]);
});

test('a retained subclass is replayed to a subscription to its base', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  bus.retain(new LoudPing());
  bus.on(Ping, heard, { replay: true });
  expect(heard).toHaveBeenCalledExactlyOnceWith(expect.any(LoudPing));
});

test('a wait for an event that never comes rejects with its owner, and is freed', async () => {
  const bus = new EventBus();
  const owner = new Entity(bus);
  const rejected = vi.fn();
  const freed = await isFreed(() => {
    const wait = owner.subscriptions.next(Ping);
    wait.catch(({ name }) => rejected(name));
    owner.destroy();
    return wait;
  });
  expect([freed, rejected.mock.calls, owner.destroyed]).toEqual([true, [['AbortError']], true]);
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

test('one handler subscribed to two classes hears both', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  bus.on(Ping, heard);
  bus.on(Pong, heard);
  bus.emit(new Ping());
  bus.emit(new Pong());
  expect(heard).toHaveBeenCalledTimes(2);
});

test('two handlers that each re-emit their event give one DispatchDepthError, at once', () => {
  const onError = vi.fn();
  const bus = new EventBus({ onError });
  const echoes = [vi.fn((ping: Ping) => bus.emit(ping)), vi.fn((ping: Ping) => bus.emit(ping))];
  for (const echo of echoes) bus.on(Ping, echo);
  bus.emit(new Ping());
  expect(echoes.map((echo) => echo.mock.calls.length)).toEqual([256, 0]);
  expect(onError).toHaveBeenCalledExactlyOnceWith(
    expect.any(DispatchDepthError),
    expect.anything(),
  );
});
