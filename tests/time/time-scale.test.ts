import { Tick } from 'knell';
import { after, every, script, sleep, until } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { stage } from './stage.js';

const idle = () => {};

test("timers and sleeping scripts run at their bag's combined scale", () => {
  const { bag: scene, tick, log, note } = stage();
  const bag = scene.child();
  [scene.timeScale, bag.timeScale] = [0.25, 2];
  after(bag, 100, note('after'));
  every(bag, 100, note('every'));
  script(bag, function* () {
    yield* sleep(100);
    log.push('sleep');
  });
  tick(199);
  expect(log).toEqual([]);
  tick(1, 200);
  expect(log).toEqual(['after', 'every', 'sleep', 'every']);
});

test("a change or a move keeps the remaining time, which is in the bag's own time", () => {
  const { bus, bag, tick, log } = stage();
  const [timer, fast] = [after(bag, 100, idle), bus.bag()];
  fast.timeScale = 6;
  for (const change of [idle, () => (bag.timeScale = 0.5), () => bag.moveTo(fast)]) {
    change();
    log.push(timer.remainingMs);
    tick(10);
  }
  expect([...log, timer.remainingMs]).toEqual([100, 90, 85, 55]);
});

test('a scale that is set during a pause applies after it', () => {
  const { bag, tick } = stage();
  const timer = after(bag, 100, idle);
  bag.disable();
  bag.timeScale = 2;
  tick(1000);
  bag.enable();
  tick(10);
  expect(timer.remainingMs).toBe(80);
});

test('until(Tick) and its filter get the scaled tick', () => {
  const { bag, tick, log } = stage();
  bag.timeScale = 0.5;
  script(bag, function* () {
    log.push(yield* until(Tick, { filter: ({ deltaMs }) => log.push(deltaMs) }));
  });
  tick(16);
  expect(log).toEqual([8, new Tick(8)]);
});

test('at 0, timers stand still, even one with a delay of 0', () => {
  const { bag, tick, log, note } = stage();
  const timer = every(bag, 10, note('every'));
  tick(4);
  bag.timeScale = 0;
  after(bag, 0, note('zero'));
  tick(1e6, 1e6);
  expect([log, timer.remainingMs]).toEqual([[], 6]);
  bag.timeScale = 1;
  tick(6);
  expect(log).toEqual(['zero', 'every']);
});

test('the timer of an independent child ends a hit-stop', () => {
  const { bag, tick } = stage();
  const timer = after(bag, 100, idle);
  bag.timeScale = 0;
  after(bag.child(undefined, { independent: true }), 30, () => void (bag.timeScale = 1));
  tick(20, 20);
  expect(timer.remainingMs).toBe(100);
  tick(20);
  expect(timer.remainingMs).toBe(80);
});

test('within a tick, timers fire in the order that they fell due, whatever their scales', () => {
  const { bag, tick, log, note } = stage();
  const [slow, fast] = [bag.child(), bag.child()];
  [slow.timeScale, fast.timeScale] = [0.5, 4];
  after(slow, 15, note('slow at 30'));
  after(bag, 25, note('normal at 25'));
  every(fast, 60, note('fast'));
  tick(45);
  expect(log).toEqual(['fast', 'normal at 25', 'slow at 30', 'fast', 'fast']);
});

describe('rounding does not build up', () => {
  test('at 1/3, every(1000) fires for the 20th time on the 3,600th tick of 1000 / 60', () => {
    const { bag, tick, log } = stage();
    let ticks: number;
    bag.timeScale = 1 / 3;
    every(bag, 1000, () => void log.push(ticks));
    for (ticks = 1; ticks <= 3600; ticks++) tick(1000 / 60);
    expect(log).toEqual(Array.from({ length: 20 }, (_, index) => (index + 1) * 180));
  });

  test.each([0.1, 0.3, 0.7, 1.1, 3, 7])('at %d, a timer and a script keep their rate', (scale) => {
    const { bag, tick } = stage();
    const counts = [0, 0];
    bag.timeScale = scale;
    every(bag, 10, () => void counts[0]!++);
    script(bag, function* () {
      for (; ; counts[1]!++) yield* sleep(10);
    });
    for (let i = 0; i < 1000; i++) tick(10);
    expect(counts).toEqual([Math.round(scale * 1000), Math.round(scale * 1000)]);
  });

  test('when the scale changes on every tick', () => {
    const { bag, tick } = stage();
    const timer = after(bag, 10_000, idle);
    for (let i = 1; i < 1000; i++) {
      bag.timeScale = i % 2 ? 0.3 : 1.7;
      tick(10);
    }
    expect(timer.remainingMs).toBe(17);
    bag.timeScale = 1.7;
    tick(10);
    expect(timer.active).toBe(false);
  });
});

describe('a change during a tick applies to timers from the next tick', () => {
  test.each(['handler', 'timer'])('when a %s makes it', (who) => {
    const { bus, bag, tick, log, note } = stage();
    const stop = () => void (bag.timeScale = 0);
    if (who === 'handler') bus.once(Tick, stop);
    else after(bag, 1, stop);
    const timer = every(bag, 10, note('fired'));
    tick(25, 25);
    expect([log, timer.remainingMs]).toEqual([['fired', 'fired'], 5]);
  });

  test('also to a timer that another timer starts after the change', () => {
    const { bag, tick, log } = stage();
    let started!: { remainingMs: number };
    after(bag, 10, () => {
      bag.timeScale = 4;
      started = after(bag.child(), 100, idle);
    });
    for (const ms of [30, 10]) log.push((tick(ms), started.remainingMs));
    expect(log).toEqual([80, 40]);
  });

  test('also to one that a handler starts after the change, and a timer then sets', () => {
    const { bus, bag, tick } = stage();
    let started!: { remainingMs: number };
    bus.once(Tick, () => {
      bag.timeScale = 4;
      started = after(bag, 1, idle);
    });
    after(bag, 10, () => void (started.remainingMs = 100));
    tick(30);
    expect(started.remainingMs).toBe(80);
  });
});

describe('an extreme scale', () => {
  function withScales(scales: number[]) {
    const parts = stage();
    let { bag } = parts;
    for (const scale of scales) (bag = bag.child()).timeScale = scale;
    return { ...parts, root: parts.bag, bag };
  }
  const HUGE = [[1e9], [1e30], [Number.MAX_VALUE], [1e300, 1e300]].map((scales) => [scales]);
  const TINY = [[1e-9], [Number.MIN_VALUE], [1e-300, 1e-300], [1e300, 1e300, 0]].map((s) => [s]);

  test.each(HUGE)('of %j fires a timer or a script 1,000 times in a tick', (scales) => {
    const { bag, tick } = withScales(scales);
    const counts = [0, 0];
    every(bag, 1, () => void counts[0]!++);
    script(bag, function* () {
      for (; ; counts[1]!++) yield* sleep(1);
    });
    tick(16, 16);
    expect(counts).toEqual([2000, 2000]);
  });

  test.each([...HUGE, ...TINY])('of %j loses no remaining time', (scales) => {
    const { bus, bag: extreme, tick } = withScales(scales);
    const bag = extreme.child();
    const timer = after(bag, 100.5, idle);
    tick(0);
    expect(timer.remainingMs).toBe(100.5);
    bag.moveTo(bus);
    tick(100);
    expect(timer.remainingMs).toBe(0.5);
  });

  test.each(HUGE)('of %j loses no timer that is paused when it is due', (scales) => {
    const { bus, bag, tick } = withScales(scales);
    const timer = after(bag, 100, idle);
    bus.once(Tick, () => bag.disable());
    tick(16);
    bag.enable();
    expect(timer.active).toBe(true);
    tick(16);
    expect(timer.active).toBe(false);
  });

  test.each(TINY)('of %j holds up no other timer', (scales) => {
    const { root, bag, tick } = withScales(scales);
    const [slow, normal] = [vi.fn(), vi.fn()];
    every(bag, 1, slow);
    every(root, 1000, normal);
    tick(5000);
    expect([slow.mock.calls.length, normal.mock.calls.length]).toEqual([0, 5]);
  });

  test('of 1e-9 still fires a timer on time', () => {
    const { bag, tick } = withScales([1e-9]);
    const timer = after(bag, 1, idle);
    tick(1e9 - 1);
    expect(timer.active).toBe(true);
    tick(1);
    expect(timer.active).toBe(false);
  });
});
