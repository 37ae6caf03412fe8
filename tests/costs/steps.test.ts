/** Costs, counted as reads and writes of a bucket's slots and not timed. */
import { EventBus } from 'knell';
import { expect, test, vi } from 'vitest';
import { stateOf } from '../../engine/core/delivery/bus-state.js';
import { channelFor } from '../../engine/core/store/channel-lookup.js';
import { Hit, Ping } from '../support/fixtures.js';

const handler = () => {};

function crowd(size: number) {
  const bus = new EventBus();
  const bags = Array.from({ length: size }, (_, id) =>
    bus.bag(id).on(Ping, handler).onSelf(Hit, handler),
  );
  const bucket = channelFor(stateOf(bus)._store, Ping)._buckets[0]!;
  let steps = 0;
  const counting = (slots: unknown[]) =>
    new Proxy(slots, {
      get: (target, key) => (steps++, Reflect.get(target, key)),
      set: (target, key, value) => (steps++, Reflect.set(target, key, value)),
    });
  let slots = counting(bucket._slots);
  Object.defineProperty(bucket, '_slots', {
    get: () => slots,
    set(copy: unknown[]) {
      slots = counting(copy);
    },
  });

  function stepsOf(action: () => unknown): number {
    steps = 0;
    action();
    return steps;
  }
  return { bus, bags, stepsOf };
}

test('ending 200 of 7,000 subscribers costs 200 steps, not 200 × 7,000', () => {
  const { bags, stepsOf } = crowd(7000);
  const steps = stepsOf(() => bags.forEach((bag, id) => id % 35 === 0 && bag.dispose()));
  expect(steps).toBeGreaterThanOrEqual(200);
  expect(steps).toBeLessThan(200 * 10);
});

test('ending all of them, one by one, costs a constant for each', () => {
  const { bags, stepsOf } = crowd(7000);
  expect(stepsOf(() => bags.forEach((bag) => bag.dispose()))).toBeLessThan(7000 * 50);
});

test.each(['disable', 'dispose'] as const)('an emit pays nothing for bags after %s', (method) => {
  const { bus, bags, stepsOf } = crowd(7000);
  for (const bag of bags.slice(10)) bag[method]();
  expect(stepsOf(() => bus.emit(new Ping()))).toBeLessThan(200);
});

test('holes made during an emit are closed by its end', () => {
  const { bus, bags, stepsOf } = crowd(7000);
  bus.once(Ping, () => bags.slice(10).forEach((bag) => bag.dispose()));
  bus.emit(new Ping());
  expect(stepsOf(() => bus.emit(new Ping()))).toBeLessThan(200);
});

test('emits nested in one that ended thousands do not each walk the holes', () => {
  const { bus, bags, stepsOf } = crowd(7000);
  let steps = Infinity;
  bus.once(Ping, () => {
    bags.slice(10).forEach((bag) => bag.dispose());
    bus.emit(new Ping());
    steps = stepsOf(() => bus.emit(new Ping()));
  });
  bus.emit(new Ping());
  expect(steps).toBeLessThan(200);
});

test('a large bag is indexed, so that subscribing and off need not scan it', () => {
  const bus = new EventBus();
  const bag = bus.bag();
  const handlers = Array.from({ length: 1000 }, () => () => {});
  for (const each of handlers) bag.on(Ping, each);
  const reads = vi.spyOn(stateOf(bus)._store._rows, '_ref');
  bag.on(Ping, handler);
  expect([bag.off(Ping, handlers[999]!), bag.size]).toEqual([true, 1000]);
  expect(reads.mock.calls.length).toBeLessThan(50);
});

test('an emit to a target pays nothing for the paused bags that target it', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  for (let i = 0; i < 1000; i++) {
    bus.bag().on(Hit, handler, { target: 0 }).disable();
    if (i % 500 === 0) bus.bag().on(Hit, heard, { target: 0 });
  }
  const reads = vi.spyOn(stateOf(bus)._store._rows, '_int');
  bus.emit(new Hit(0));
  expect([heard.mock.calls.length, reads.mock.calls.length < 50]).toEqual([2, true]);
});

test('the version is reset before it can overflow, and no subscription is lost by it', () => {
  const bus = new EventBus();
  const store = stateOf(bus)._store;
  const heard = vi.fn();
  store._version = 2 ** 29 - 1;
  bus.on(Ping, heard, { filter: () => true });
  bus.on(Ping, () => bus.once(Ping, () => heard()));
  bus.emit(new Ping());
  expect([heard.mock.calls.length, store._version]).toEqual([1, 2]);
});

test('the pending handlers of emitAsync share one cleanup in their bag, so none is searched for', async () => {
  const bus = new EventBus();
  const bag = bus.bag().on(Ping, async () => {});
  const emits = Array.from({ length: 1000 }, () => bus.emitAsync(new Ping()));
  expect(bag._extras!._cleanups).toHaveLength(1);
  await Promise.all(emits);
});
