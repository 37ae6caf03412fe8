import { Tick } from 'knell';
import { after, every } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { stage } from './stage.js';

const idle = () => {};

test('setting remainingMs extends or shortens a timer', () => {
  const { bag, tick, log, note } = stage();
  const [longer, shorter] = [after(bag, 100, note('longer')), after(bag, 900, note('shorter'))];
  tick(40);
  longer.remainingMs += 50;
  shorter.remainingMs = 109;
  tick(108);
  expect([log, longer.remainingMs, shorter.remainingMs]).toEqual([[], 2, 1]);
  tick(2);
  expect(log).toEqual(['shorter', 'longer']);
});

test('on every, it is the time until the next call, and setting it keeps the period', () => {
  const { bag, tick, log } = stage();
  const timer = every(bag, 100, () => void log.push(timer.remainingMs));
  tick(130);
  expect(timer.remainingMs).toBe(70);
  timer.remainingMs = 5;
  tick(10);
  expect([log, timer.remainingMs]).toEqual([[100, 100], 95]);
});

test("it is in the bag's own time, and can be set during a pause or at a scale of 0", () => {
  const { bag, tick, log } = stage();
  const timer = after(bag, 100, idle);
  bag.disable();
  timer.remainingMs = 50;
  tick(500);
  bag.enable();
  bag.timeScale = 0;
  tick(500);
  timer.remainingMs += 10;
  for (const scale of [0, 0.5]) {
    bag.timeScale = scale;
    tick(20);
    log.push(timer.remainingMs);
  }
  expect(log).toEqual([60, 50]);
});

test('setting it on an ended timer does nothing, even from its own handler', () => {
  const { bus, bag, tick } = stage();
  const handler = vi.fn((): void => void (fired.remainingMs = 5));
  const [fired, disposed] = [after(bag, 1, handler), every(bag, 100, handler)];
  disposed.dispose();
  tick(1);
  bag.dispose();
  for (const timer of [fired, disposed, after(bag, 1, handler)]) {
    timer.remainingMs = 5;
    expect([timer.active, timer.remainingMs]).toEqual([false, 0]);
  }
  tick(100);
  expect([handler.mock.calls.length, bus.listenerCount()]).toEqual([1, 0]);
});

test.each([-1, NaN, Infinity, '5', null, undefined])('%o is refused', (ms) => {
  const timer = every(stage().bag, 100, idle);
  expect(() => (timer.remainingMs = ms as number)).toThrow(TypeError);
  expect(timer.remainingMs).toBe(100);
});

describe('when it is set during a tick', () => {
  test("a handler counts from the tick's end, and a timer from the time that it was due", () => {
    const { bus, bag, tick } = stage();
    const [byHandler, byTimer] = [after(bag, 20, idle), after(bag, 20, idle)];
    bus.once(Tick, () => void (byHandler.remainingMs = 100));
    after(bag, 10, () => void (byTimer.remainingMs = 100));
    tick(30);
    expect([byHandler.remainingMs, byTimer.remainingMs]).toEqual([100, 80]);
  });

  test('0 lasts until the next tick, so a timer that sets its own cannot hang a tick', () => {
    const { bag, tick } = stage();
    const handler = vi.fn((): void => void (timer.remainingMs = 0));
    const timer = every(bag, 10, handler);
    tick(100, 0, 0);
    expect(handler).toHaveBeenCalledTimes(3);
  });

  test('a timer that has set its own to 0 can still start others that fire in this tick', () => {
    const { bag, tick, log, note } = stage();
    const timer = every(bag, 10, () => {
      timer.remainingMs = 0;
      after(bag, 5, note('started'));
    });
    tick(20);
    expect(log).toEqual(['started']);
  });

  test('a timer that keeps shortening its own wait fires 1,000 times', () => {
    const { bag, tick } = stage();
    const handler = vi.fn((): void => void (timer.remainingMs = 1e-9));
    const timer = every(bag, 10, handler);
    tick(100);
    expect(handler).toHaveBeenCalledTimes(1000);
  });

  test('a timer that the limit on firings holds back waits for the time that was set', () => {
    const { bag, tick } = stage();
    const buff = after(bag, 60_000, idle);
    every(bag, 1, () => void (buff.remainingMs = 10));
    tick(5000);
    expect(buff.remainingMs).toBe(10);
  });

  test('a handler that shortens a cooldown on every tick does not keep it from firing', () => {
    const { bus, bag, tick } = stage();
    const cooldown = after(bag, 100, idle);
    bus.on(Tick, () => void (cooldown.remainingMs = Math.max(0, cooldown.remainingMs - 10)));
    tick(10, 10, 10, 10, 10, 10);
    expect(cooldown.active).toBe(false);
  });

  test('writing back the value that was read changes nothing', () => {
    const { bus, bag, tick, log, note } = stage();
    const timer = every(bag, 25, note('fired'));
    bus.on(Tick, () => void (timer.remainingMs += 0));
    tick(...Array<number>(10).fill(10));
    expect(log).toHaveLength(4);
  });
});

test.each([
  [60, 1],
  [144, 1],
  [60, 1 / 3],
  [90, 1.5],
])(
  'at %i ticks a second and a scale of %d, a restored timer fires on the same tick',
  (rate, scale) => {
    const { bag, tick } = stage();
    const firedOn: number[][] = [];
    let ticks = 0;
    function start() {
      const firings: number[] = [];
      firedOn.push(firings);
      return every(bag, 500, () => void firings.push(ticks));
    }
    bag.timeScale = scale;
    const original = start();
    const period = Math.round(rate / 2 / scale);
    // A copy is restored after each tick of the first period.
    while (ticks++ < period * 2) {
      tick(1000 / rate);
      if (ticks < period) start().remainingMs = JSON.parse(JSON.stringify(original.remainingMs));
    }
    expect(firedOn).toEqual(Array.from({ length: period }, () => [period, period * 2]));
  },
);
