import fc from 'fast-check';
import { EventBus, Tick } from 'knell';
import { advance, advanceAsync, type AdvanceOptions, spy } from 'knell/testing';
import { after, wait } from 'knell/time';
import { expect, test, vi } from 'vitest';
import { failWith, Ping } from '../support/fixtures.js';

function deltasOf(ms: number, options?: AdvanceOptions) {
  const bus = new EventBus();
  const ticks = spy(bus, Tick);
  advance(bus, ms, options);
  return ticks.events.map((tick) => tick.deltaMs);
}

test('a second is sixty whole ticks, and rounding adds or drops none', () => {
  expect(deltasOf(1000)).toEqual(Array.from({ length: 60 }, () => 1000 / 60));
  expect(deltasOf(0.3, { stepMs: 0.1 })).toEqual([0.1, 0.1, 0.1]);
  expect(deltasOf(60_000)).toHaveLength(3600);
});

test('what is left over makes one shorter tick, and no time makes a tick of 0', () => {
  expect(deltasOf(25, { stepMs: 10 })).toEqual([10, 10, 5]);
  expect([deltasOf(5), deltasOf(0)]).toEqual([[5], [0]]);
});

test('each tick is followed by a flush', () => {
  const bus = new EventBus();
  const { events } = spy(bus);
  bus.on(Tick, () => bus.enqueue(new Ping()));
  advance(bus, 20, { stepMs: 10 });
  expect(events.map((event) => event.constructor)).toEqual([Tick, Ping, Tick, Ping]);
});

test('a timer fires when its time has been advanced, and not a millisecond sooner', () => {
  const steps = fc.double({ min: 1, max: 100, noNaN: true });
  const property = fc.property(fc.integer({ min: 1, max: 20_000 }), steps, (ms, stepMs) => {
    const bus = new EventBus();
    const ring = vi.fn();
    after(bus.bag(), ms, ring);
    advance(bus, ms - 1, { stepMs });
    expect(ring).toHaveBeenCalledTimes(0);
    advance(bus, 1, { stepMs });
    expect(ring).toHaveBeenCalledTimes(1);
  });
  fc.assert(property, { seed: 1 });
});

test("a handler's error stops it, and is thrown", () => {
  const bus = new EventBus();
  const ticks = spy(bus, Tick);
  bus.on(Tick, failWith(new Error('oops')));
  expect(() => advance(bus, 1000)).toThrow('oops');
  expect(ticks.events).toHaveLength(1);
});

test('bad arguments are refused', () => {
  const bus = new EventBus();
  expect(() => advance(undefined as never, 1)).toThrow('an EventBus');
  for (const ms of [-1, Number.NaN, Infinity, '5', undefined]) {
    expect(() => advance(bus, ms as never)).toThrow('a finite number of 0 or more');
  }
  expect(() => advance(bus, 1, { stepMs: 0 })).toThrow('stepMs to be a finite number above 0');
  expect(() => advance(bus, 1, { step: 1 } as never)).toThrow('an option (stepMs, onStep)');
});

test.each<(...args: Parameters<typeof advance>) => unknown>([advance, advanceAsync])(
  '%o calls onStep before each tick',
  async (advanceBy) => {
    const bus = new EventBus();
    const log: unknown[] = [];
    bus.on(Tick, () => log.push('tick'));
    await advanceBy(bus, 15, { stepMs: 10, onStep: (deltaMs) => log.push(deltaMs) });
    expect(log).toEqual([10, 'tick', 5, 'tick']);
  },
);

test('advanceAsync lets promises settle after each tick, also under fake timers', async () => {
  vi.useFakeTimers();
  const bus = new EventBus();
  const bag = bus.bag();
  let waits = 0;
  void (async () => {
    for (; ; waits++) await wait(bag, 10);
  })();
  await advanceAsync(bus, 30, { stepMs: 10 }).finally(() => vi.useRealTimers());
  expect(waits).toBe(3);
});

test("advanceAsync throws a wrong argument at once, and rejects with a handler's error", async () => {
  const bus = new EventBus();
  expect(() => advanceAsync(bus, -1)).toThrow(TypeError);
  bus.on(Tick, () => {
    throw 'handler';
  });
  await expect(advanceAsync(bus, 1)).rejects.toBe('handler');
});
