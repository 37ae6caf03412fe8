import { CancelableEvent, DataEvent, EventBus } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import {
  Attack,
  CriticalHit,
  failWith,
  Hit,
  LoudPing,
  Ping,
  thrownBy,
} from '../support/fixtures.js';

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

test('replay goes to the new subscription alone, and not to a duplicate or a disabled bag', () => {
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

test('a retained subclass is replayed to a subscription to its base', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  bus.retain(new LoudPing());
  bus.on(Ping, heard, { replay: true });
  expect(heard).toHaveBeenCalledExactlyOnceWith(expect.any(LoudPing));
});

describe('retaining an event that a handler cancels', () => {
  class Price extends DataEvent('Price', CancelableEvent)<{ coins: number; target?: string }> {}

  function shop() {
    const bus = new EventBus();
    bus.on(Price, (price) => price.coins < 0 && price.cancel());
    const retain = (coins: number) => bus.retain(new Price({ coins }));
    return { bus, retain, price: () => bus.retained(Price)?.coins };
  }

  test('keeps the earlier one, also for a replay', () => {
    const { bus, retain, price } = shop();
    expect([retain(5), retain(-1), price()]).toEqual([true, false, 5]);
    const replayed = vi.fn();
    bus.on(Price, ({ coins }) => replayed(coins), { replay: true });
    expect(replayed.mock.calls).toEqual([[5]]);
  });

  test('keeps nothing if there was no earlier one', () => {
    const { retain, price } = shop();
    expect([retain(-1), price()]).toEqual([false, undefined]);
  });

  test("keeps the order among several targets' events", () => {
    const { bus, price } = shop();
    for (const [target, coins] of [
      ['axe', 1],
      ['bow', 2],
      ['axe', -1],
    ] as const)
      bus.retain(new Price({ target, coins }));
    expect([price(), bus.retained(Price, 'axe')?.coins]).toEqual([2, 1]);
  });

  test('keeps the earlier one although another handler throws', () => {
    const { bus, retain, price } = shop();
    retain(5);
    bus.on(Price, failWith('oops'), { priority: 1 });
    expect([thrownBy(() => retain(-1)), price()]).toEqual(['oops', 5]);
  });

  test.each([
    ['retains a valid one', ({ retain }: ReturnType<typeof shop>) => retain(7), 7],
    ['retains another that is canceled', ({ retain }: ReturnType<typeof shop>) => retain(-2), 5],
    ['releases the class', ({ bus }: ReturnType<typeof shop>) => bus.release(Price), undefined],
  ])('respects a handler that %s meanwhile', (_, act, expected) => {
    const made = shop();
    made.retain(5);
    made.bus.once(Price, () => act(made), { priority: 1 });
    made.retain(-1);
    expect(made.price()).toBe(expected);
  });
});
