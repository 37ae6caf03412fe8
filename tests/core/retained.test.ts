import { EventBus } from 'knell';
import { expect, test, vi } from 'vitest';
import { Attack, CriticalHit, failWith, Hit, Ping, thrownBy } from '../support/fixtures.js';

function replayed(bus: EventBus, options = {}): number[] {
  const amounts: number[] = [];
  bus.on(Hit, (hit) => amounts.push(hit.amount), { replay: true, ...options }).dispose();
  return amounts;
}

function busWithHits(): EventBus {
  const bus = new EventBus();
  bus.retain(new Hit('a', 1));
  bus.retain(new Hit('b', 2));
  bus.retain(new CriticalHit('a', 3));
  bus.retain(new Hit('a', 4));
  bus.retain(new Ping());
  return bus;
}

test('retain emits, and returns what emit does', () => {
  const bus = new EventBus();
  bus.on(Attack, (attack) => attack.cancel());
  expect([bus.retain(new Ping()), bus.retain(new Attack())]).toEqual([true, false]);
});

test('replay gives the latest of each class and target, oldest first', () => {
  expect(replayed(busWithHits())).toEqual([2, 3, 4]);
});

test('replay obeys target, filter and once, and happens only when asked for', () => {
  const bus = busWithHits();
  expect(replayed(bus, { target: 'a' })).toEqual([3, 4]);
  expect(replayed(bus, { target: 'b' })).toEqual([2]);
  expect(replayed(bus, { once: true, filter: (hit: Hit) => hit.amount > 2 })).toEqual([3]);
  expect(replayed(bus, { replay: false })).toEqual([]);
});

test('replay goes to the new subscription alone, and not to a twin or a disabled bag', () => {
  const bus = new EventBus();
  const [old, asleep] = [vi.fn(), vi.fn()];
  bus.retain(new Hit('a'));
  bus.on(Hit, old);
  bus.on(Hit, old, { replay: true });
  expect(replayed(bus)).toEqual([1]);
  const bag = bus.bag();
  bag.disable();
  bag.on(Hit, asleep, { replay: true }).enable();
  expect([old.mock.calls, asleep.mock.calls]).toEqual([[], []]);
});

test('release forgets a class and its subclasses, and dropTarget a target', () => {
  const bus = busWithHits();
  bus.release(CriticalHit);
  expect(replayed(bus)).toEqual([2, 4]);
  bus.dropTarget('b');
  bus.retain(new CriticalHit('a', 5));
  expect(replayed(bus)).toEqual([4, 5]);
  bus.release(Hit);
  expect(replayed(bus)).toEqual([]);
});

test('an event that is replaced or released during a replay is not delivered stale', () => {
  const bus = busWithHits();
  const amounts: number[] = [];
  const handler = ({ amount }: Hit) => {
    if (amounts.push(amount) > 1) return;
    bus.release(CriticalHit);
    bus.retain(new Hit('a', 5));
  };
  bus.on(Hit, handler, { replay: true });
  expect(amounts).toEqual([2, 5]);
});

test('an error in a replay is thrown by the subscribing call, and the subscription stands', () => {
  const bus = busWithHits();
  expect(thrownBy(() => bus.on(Ping, failWith('oops'), { replay: true }))).toBe('oops');
  expect(bus.listenerCount(Ping)).toBe(1);
});

test('retained gives the latest that a replay would, and nothing once that is forgotten', () => {
  const bus = new EventBus();
  const [first, second, third] = [new Hit(0), new CriticalHit(0), new Hit(1)];
  expect(bus.retained(Hit)).toBeUndefined();
  for (const hit of [first, second, third]) bus.retain(hit);
  expect(bus.retained(Hit)).toBe(third);
  expect(bus.retained(Hit, 0)).toBe(second);
  expect(bus.retained(CriticalHit, 1)).toBeUndefined();
  bus.release(CriticalHit);
  bus.dropTarget(1);
  expect(bus.retained(Hit)).toBe(first);
});
