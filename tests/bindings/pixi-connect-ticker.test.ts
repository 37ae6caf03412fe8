import '../support/headless-pixi.js';
import { EventBus, Tick } from 'knell';
import { connectTicker, type TickerOptions } from 'knell/pixi';
import { Profiler } from 'knell/profiler';
import { Ticker, UPDATE_PRIORITY } from 'pixi.js';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { failWith, Hit, Ping } from '../support/fixtures.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.restoreAllMocks().unstubAllGlobals().useRealTimers());

/** A running ticker. `frame(ms)` plays the browser, and fails if Pixi asked for no frame. */
function running(options?: TickerOptions, bus = new EventBus()) {
  const requests: ((now: number) => void)[] = [];
  vi.stubGlobal('requestAnimationFrame', (callback: () => void) => requests.push(callback));
  vi.stubGlobal('cancelAnimationFrame', () => requests.pop());
  const ticker = new Ticker();
  const loop = connectTicker(ticker, bus, options);
  const deltas: number[] = [];
  bus.on(Tick, ({ deltaMs }) => deltas.push(deltaMs));
  ticker.start();

  function frame(ms: number): number[] {
    vi.advanceTimersByTime(ms);
    requests.pop()!(performance.now());
    return deltas.splice(0);
  }
  return { bus, ticker, loop, frame };
}

test("it ticks once a frame with the ticker's time, and then flushes", () => {
  const { bus, ticker, frame } = running();
  bus.on(Tick, () => bus.enqueue(new Ping()));
  expect([frame(10), frame(25), bus.queued]).toEqual([[10], [25], 0]);
  ticker.speed = 2;
  expect(frame(10)).toEqual([20]);
});

test('at a fixed step it carries the remainder over', () => {
  const { frame } = running({ stepMs: 10 });
  expect([4, 4, 4, 27, 1].map((ms) => frame(ms))).toEqual([[], [], [10], [10, 10], [10]]);
});

test('alpha is how far time is into the next fixed step, and 0 without one', () => {
  for (const [options, alphas] of [
    [{ stepMs: 16 }, [0.25, 0.75, 0.5]],
    [{}, [0, 0, 0]],
  ] as const) {
    const { loop, frame } = running(options);
    expect([4, 8, 12].map((ms) => (frame(ms), loop.alpha))).toEqual(alphas);
  }
});

test('rounding loses no step', () => {
  const { frame } = running({ stepMs: 10 });
  expect(Array.from({ length: 10 }, () => frame(1)).flat()).toEqual([10]);
});

test.each([
  [{ stepMs: 10 }, 5],
  [{ stepMs: 10, maxSteps: 2 }, 2],
  [{}, 1],
])('with %o, an hour in a hidden tab costs %i steps and leaves no debt', (options, steps) => {
  const { ticker, frame } = running(options);
  ticker.minFPS = 0;
  expect([frame(3_600_000).length, frame(10)]).toEqual([steps, [10]]);
});

test('whether zero or three fixed steps fall in a frame, each queued event arrives once', () => {
  const { bus, frame } = running({ stepMs: 10 });
  const amounts: number[] = [];
  bus.on(Hit, ({ amount }) => amounts.push(amount));
  [3, 3, 30, 1, 30].forEach((ms, index) => [bus.enqueue(new Hit(0, index)), frame(ms)]);
  expect(amounts).toEqual([0, 1, 2, 3, 4]);
});

test('when a handler throws, the error is reported and the next frame still comes', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const { bus, frame } = running();
  bus.once(Tick, failWith('tick'));
  bus.once(Ping, failWith('flush'));
  bus.enqueue(new Ping());
  expect([frame(10), frame(10)]).toEqual([[10], [10]]);
  expect(logged.mock.calls).toEqual([['tick'], ['flush']]);
});

test("the profiler's frame spans every listener of the ticker", () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const { ticker, frame } = running({ profiler, stepMs: 5 }, bus);
  for (const priority of [UPDATE_PRIORITY.INTERACTION, UPDATE_PRIORITY.UTILITY]) {
    ticker.add(() => vi.advanceTimersByTime(3), undefined, priority);
  }
  frame(10);
  expect(profiler.frames).toMatchObject([{ frameMs: 6, emits: 2 }]);
});

test('disposing it stops the steps at once, and leaves the ticker clean', () => {
  const bus = new EventBus();
  const { ticker, loop, frame } = running({ stepMs: 10, profiler: new Profiler(bus) }, bus);
  bus.on(Tick, () => loop[Symbol.dispose]());
  expect([frame(30), ticker.count, loop.active]).toEqual([[10], 0, false]);
  expect(loop.dispose).not.toThrow();
});

test.each(['stop', 'destroy'] as const)(
  'a handler that calls ticker.%s ends the steps',
  (method) => {
    const { bus, ticker, frame } = running({ stepMs: 10 });
    bus.on(Tick, () => ticker[method]());
    expect(frame(40)).toEqual([10]);
  },
);

test('a ticker that is driven by hand takes all of its steps', () => {
  const [bus, ticker, ticked] = [new EventBus(), new Ticker(), vi.fn()];
  connectTicker(ticker, bus, { stepMs: 10 });
  bus.on(Tick, ticked);
  ticker.update(ticker.lastTime + 30);
  expect(ticked).toHaveBeenCalledTimes(3);
});

test('it can be disposed after its ticker is destroyed', () => {
  const { ticker, loop } = running();
  ticker.destroy();
  expect(loop.dispose).not.toThrow();
});

test('bad arguments are refused', () => {
  const [ticker, bus] = [new Ticker(), new EventBus()];
  expect(() => connectTicker(undefined as never, bus)).toThrow('a Pixi Ticker');
  expect(() => connectTicker(ticker, undefined as never)).toThrow('an EventBus');
  expect(() => connectTicker(ticker, bus, { stepMs: 0 })).toThrow('stepMs to be a finite number');
  expect(() => connectTicker(ticker, bus, { maxSteps: 0.5 })).toThrow('maxSteps to be a whole');
  expect(() => connectTicker(ticker, bus, { profiler: null as never })).toThrow('a Profiler');
  expect(ticker.count).toBe(0);
});
