import { EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { createLoop, every, type LoopOptions } from 'knell/time';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, Ping } from '../support/fixtures.js';

afterEach(() => void vi.unstubAllGlobals());

function setUp(options?: LoopOptions, bus = new EventBus()) {
  const loop = createLoop(bus, options);
  const deltas: number[] = [];
  bus.on(Tick, ({ deltaMs }) => deltas.push(deltaMs));
  function ticksIn(ms: number): number[] {
    loop.frame(ms);
    return deltas.splice(0);
  }
  return { bus, loop, ticksIn };
}

test("a frame emits one tick of the frame's length, and then flushes", () => {
  const { bus, ticksIn } = setUp();
  bus.on(Tick, () => bus.enqueue(new Ping()));
  expect([ticksIn(10), ticksIn(0), ticksIn(25), bus.queued]).toEqual([[10], [0], [25], 0]);
});

test('at a fixed step it carries the remainder, flushes after each step, and stops at maxSteps', () => {
  const { bus, ticksIn } = setUp({ stepMs: 10, maxSteps: 3 });
  const queued: number[] = [];
  bus.on(Tick, () => [queued.push(bus.queued), bus.enqueue(new Ping())]);
  expect([4, 4, 4, 18, 90, 9].map((ms) => ticksIn(ms).length)).toEqual([0, 0, 1, 2, 3, 0]);
  expect(queued).toEqual([0, 0, 0, 0, 0, 0]);
});

test.each([{}, { stepMs: 20 }])('with %o, a tab hidden for 40 s leaves no debt', (options) => {
  const { bus, loop } = setUp(options);
  const handler = vi.fn();
  every(bus.bag(), 100, handler);
  for (const ms of [40_000, 16, 16]) loop.frame(ms);
  expect(handler).toHaveBeenCalledOnce();
});

test.each([
  [undefined, 100],
  [250, 250],
  [Infinity, 40_000],
])('with a maxDeltaMs of %o, a long frame counts for %i ms', (maxDeltaMs, expected) => {
  expect(setUp({ maxDeltaMs }).ticksIn(40_000)).toEqual([expected]);
});

describe('alpha', () => {
  test('is how far time is into the next fixed step', () => {
    const { loop } = setUp({ stepMs: 16 });
    const alphas = [0, 4, 8, 4, 24, 1000].map((ms) => (loop.frame(ms), loop.alpha));
    expect(alphas).toEqual([0, 0.25, 0.75, 0, 0.5, 0.75]);
  });

  test('is not negative when a step is emitted a rounding error early', () => {
    const { loop, ticksIn } = setUp({ stepMs: 10 });
    const ticks = Array.from({ length: 10 }, () => ticksIn(1)).flat();
    expect([ticks, loop.alpha]).toEqual([[10], 0]);
  });

  test('is 0 without stepMs', () => {
    const { loop } = setUp();
    loop.frame(7);
    expect(loop.alpha).toBe(0);
  });
});

test('once it is disposed, even in the middle of a frame, it emits no more ticks', () => {
  const { bus, loop, ticksIn } = setUp({ stepMs: 10 });
  bus.on(Tick, loop.dispose);
  expect([loop.active, ticksIn(50), ticksIn(50), loop.active]).toEqual([true, [10], [], false]);
});

test("a handler's error is reported as uncaught, and the frame goes on", () => {
  const reportError = vi.fn();
  vi.stubGlobal('reportError', reportError);
  const { bus, ticksIn } = setUp({ stepMs: 10 });
  bus.once(Tick, failWith('tick'));
  bus.once(Ping, failWith('flush'));
  bus.enqueue(new Ping());
  expect(ticksIn(20)).toEqual([10, 10]);
  expect(reportError.mock.calls).toEqual([['tick'], ['flush']]);
});

test('a profiler gets one frame for each call', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const endFrame = vi.spyOn(profiler, 'endFrame');
  const { loop } = setUp({ stepMs: 10, profiler }, bus);
  for (const ms of [30, 5]) loop.frame(ms);
  expect(endFrame.mock.results.map(({ value }) => value.handlers)).toMatchObject([
    [{ event: 'Tick', calls: 3 }],
    [],
  ]);
});

test('a frame with a negative time counts as 0', () => {
  const { ticksIn } = setUp({});
  expect(ticksIn(-3)).toEqual([0]);
});

test('the default cap on a frame is at least one step', () => {
  const { ticksIn } = setUp({ stepMs: 200 });
  expect(ticksIn(200)).toEqual([200]);
});

test.each([NaN, Infinity, '16', undefined])('a frame of %o is refused', (ms) => {
  const { loop, ticksIn } = setUp({ stepMs: 10 });
  loop.frame(5);
  expect(() => loop.frame(ms as number)).toThrow(TypeError);
  expect([loop.alpha, ticksIn(5)]).toEqual([0.5, [10]]);
});

test.each([
  [{ maxDeltaMs: 0 }, 'maxDeltaMs to be a number above 0'],
  [{ maxDeltaMs: NaN }, 'maxDeltaMs to be a number above 0'],
  [{ maxDeltaMs: '100' }, 'maxDeltaMs to be a number above 0'],
  [{ stepMs: 0 }, 'stepMs to be a finite number above 0'],
  [{ step: 10 }, 'an option (stepMs, maxSteps, profiler, maxDeltaMs)'],
  [null, 'an options object'],
])('the options %o are refused', (options, message) => {
  expect(() => createLoop(new EventBus(), options as never)).toThrow(message);
});

test('anything but a bus is refused', () => {
  expect(() => createLoop(new EventBus().bag() as never)).toThrow('an EventBus');
});
