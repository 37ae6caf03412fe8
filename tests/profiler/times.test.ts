import { Entity, EventBus } from 'knell';
import { Profiler } from 'knell/profiler';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Hit, Ping, Pong } from '../support/fixtures.js';

/** The clock moves only when a test says so. */
const spend = (ms: number) => void vi.advanceTimersByTime(ms);
beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.restoreAllMocks().useRealTimers());

class Knight extends Entity {
  constructor(bus: EventBus) {
    super(bus);
    this.subscriptions.on(Ping, this.onPing);
  }

  onPing() {
    spend(1);
  }
}
class Paladin extends Knight {}

/** A frame of 20 ms: two knights, a paladin, and a relay that spends 6 around a nested 4. */
function profileOneFrame() {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const relay = () => [spend(2), bus.emit(new Pong()), spend(4)];
  for (const Kind of [Knight, Knight, Paladin]) void new Kind(bus);
  bus.on(Ping, relay.bind(0));
  bus.on(Pong, () => spend(4));
  spend(100);
  profiler.beginFrame();
  spend(7);
  bus.emit(new Ping());
  return { bus, profiler, frame: profiler.endFrame() };
}

test('self time leaves out nested emits, and dispatch time counts them once', () => {
  expect(profileOneFrame().frame).toMatchObject({
    frameMs: 20,
    dispatchMs: 13,
    events: [
      { name: 'Ping', selfMs: 9 },
      { name: 'Pong', selfMs: 4 },
    ],
    handlers: [
      { name: 'relay', event: 'Ping', calls: 1, selfMs: 6 },
      { name: '(anonymous)', event: 'Pong', calls: 1, selfMs: 4 },
      { name: 'Knight.onPing', event: 'Ping', calls: 2, selfMs: 2 },
      { name: 'Paladin.onPing', event: 'Ping', calls: 1, selfMs: 1 },
    ],
  });
});

test('an emit to a thousand owners of one class reads the clock twice', () => {
  const bus = new EventBus();
  for (let i = 0; i < 1000; i++) void new Knight(bus);
  void new Profiler(bus);
  const now = vi.spyOn(performance, 'now');
  bus.emit(new Ping());
  expect(now).toHaveBeenCalledTimes(2);
});

test('a frame that ends inside a handler splits its time', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  bus.on(Ping, () => [spend(1), profiler.endFrame(), spend(2)]);
  bus.emit(new Ping());
  profiler.endFrame();
  expect(profiler.frames.map((f) => [f.deliveries, f.dispatchMs, f.frameMs])).toEqual([
    [1, 1, 1],
    [0, 2, 2],
  ]);
});

test('the summary has percentiles, totals and the worst of the kept frames', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { frames: 100 });
  expect(profiler.summary()).toMatchObject({ frames: 0, live: { max: 0 }, worstFrame: undefined });
  bus.on(Hit, function onHit(hit) {
    spend(hit.amount);
  });
  for (const amount of [999, ...Array.from({ length: 100 }, (_, i) => ((i * 37) % 100) + 1)]) {
    bus.emit(new Hit(0, amount));
    profiler.endFrame();
  }
  expect(profiler.summary()).toMatchObject({
    frames: 100,
    frameMs: { p50: 50, p95: 95, p99: 99, max: 100 },
    dispatchMs: { p50: 50 },
    events: [{ name: 'Hit', emits: 100, deliveries: 100, selfMs: 5050 }],
    handlers: [{ name: 'onHit', calls: 100, selfMs: 5050 }],
    worstFrame: { index: 28, frameMs: 100 },
  });
  expect(profiler.frames[0]!.handlers[0]!.calls).toBe(1);
});

const slicesOf = (profiler: Profiler) =>
  profiler.toTrace().traceEvents.filter((event) => event.ph === 'X');

test('the trace nests frames, emits and handlers in causal order, in microseconds', () => {
  const { profiler } = profileOneFrame();
  const slices = slicesOf(profiler);
  const start = slices[0]!.ts;
  expect(slices.map((s) => [s.cat, s.name, s.ts - start, s.dur, s.args.calls])).toEqual([
    ['frame', 'Frame', 0, 20_000, undefined],
    ['emit', 'Ping', 7000, 13_000, 4],
    ['handler', 'Knight.onPing', 7000, 2000, 2],
    ['handler', 'Paladin.onPing', 9000, 1000, 1],
    ['handler', 'relay', 10_000, 10_000, 1],
    ['emit', 'Pong', 12_000, 4000, 1],
    ['handler', '(anonymous)', 12_000, 4000, 1],
  ]);
});

test('the trace is plain JSON with the fields that the format asks for', () => {
  const trace = profileOneFrame().profiler.toTrace();
  expect(JSON.parse(JSON.stringify(trace))).toStrictEqual(trace);
  for (const event of trace.traceEvents) {
    expect(event).toMatchObject({
      name: expect.any(String),
      ts: expect.any(Number),
      pid: 1,
      tid: 1,
    });
  }
  expect(trace.traceEvents.filter((event) => event.ph !== 'X')).toMatchObject([
    { ph: 'M', name: 'process_name', args: { name: 'Knell' } },
    { ph: 'M', name: 'thread_name', args: { name: 'Events' } },
    { ph: 'C', name: 'Subscriptions', args: { live: 5, added: 5, removed: 0 } },
  ]);
});

test('the trace leaves out dropped frames, and what has not finished', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { frames: 1 });
  for (const event of [new Ping(), new Pong()]) {
    bus.emit(event);
    profiler.endFrame();
  }
  let names: string[] = [];
  bus.on(Hit, () => (names = slicesOf(profiler).map((slice) => slice.name)));
  bus.emit(new Hit(0));
  expect(names).toEqual(['Frame', 'Pong']);
});

test('the trace holds the latest 131,072 spans, even inside one emit', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  bus.on(Ping, () => {
    for (let i = 0; i < 140_000; i++) bus.emit(new Pong());
    spend(1);
  });
  bus.emit(new Ping());
  const slices = slicesOf(profiler);
  expect(slices).toHaveLength(131_072);
  expect(slices.every((slice) => slice.name === 'Pong' && slice.dur === 0)).toBe(true);
});
