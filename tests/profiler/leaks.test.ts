import { EventBus, SubscriptionTable } from 'knell';
import { Profiler, type ProfilerOptions } from 'knell/profiler';
import { expect, test, vi } from 'vitest';
import { CriticalHit, Hit, Ping, Pong } from '../support/fixtures.js';
import { collectGarbage } from '../support/memory.js';

class Ghost {
  destroyed = false;
}
const handler = () => {};

/**
 * Runs some frames and returns the leaks. `countAt` gives the number of subscribed ghosts in each
 * frame.
 */
function leaksOf(frames: number, countAt: (frame: number) => number, options?: ProfilerOptions) {
  const bus = new EventBus();
  const profiler = new Profiler(bus, options);
  const bags = [];
  for (let frame = 0; frame < frames; frame++) {
    while (bags.length < Math.floor(countAt(frame)))
      bags.push(bus.bag(new Ghost()).on(Ping, handler));
    while (bags.length > Math.floor(countAt(frame))) bags.pop()!.dispose();
    profiler.endFrame();
  }
  return profiler.leaks();
}

test('a group that keeps growing is reported with its event and owner', () => {
  expect(leaksOf(60, (frame) => frame)).toEqual([
    { reason: 'growing', event: 'Ping', owner: 'Ghost', site: undefined, count: 59 },
  ]);
});

test.each<[string, number, (frame: number) => number]>([
  ['one subscription in 100 frames', 2000, (frame) => frame / 100],
  ['100 more at each restart, every 170 frames', 1000, (frame) => 100 * Math.floor(frame / 170)],
  ['growth under ups and downs', 600, (frame) => frame / 2 + (frame % 40)],
  ['growth that began after the profiler', 900, (frame) => Math.max(0, frame - 300)],
])('%s is a leak', (_, frames, countAt) => {
  expect(leaksOf(frames, countAt)).toHaveLength(1);
});

test.each<[string, number, (frame: number) => number]>([
  ['a burst that levels off', 600, (frame) => Math.min(frame * 10, 4000)],
  ['growth that is tailing off', 600, (frame) => 1000 * (1 - 0.992 ** frame)],
  ['a burst just now', 600, (frame) => Math.max(0, frame - 550)],
  ['a sawtooth', 600, (frame) => frame % 170],
  ['a drift that is small beside the ups and downs', 600, (frame) => frame / 50 + (frame % 40)],
  ['growth over too few frames', 59, (frame) => frame],
  ['a warm-up in a group that also loses members', 449, (frame) => frame + 3 * (frame % 2)],
  ['growth that has been undone', 600, (frame) => frame % 599],
])('%s is no leak', (_, frames, countAt) => {
  expect(leaksOf(frames, countAt)).toEqual([]);
});

/** Asks for the leaks once a second, and returns the frames in which the answer changed. */
function changesOf(frames: number, countAt: (frame: number) => number): number[] {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const bags = [];
  const changes: number[] = [];
  for (let frame = 0; frame < frames; frame++) {
    while (bags.length < countAt(frame)) bags.push(bus.bag(new Ghost()).on(Ping, handler));
    while (bags.length > countAt(frame)) bags.pop()!.dispose();
    profiler.endFrame();
    if (frame % 60 === 0 && profiler.leaks().length !== changes.length % 2) changes.push(frame);
  }
  return changes;
}

const wave = (frame: number): number => Math.floor(frame / 900);
const crowd = (frame: number): number => (frame % 900 < 700 ? 20 : 0);

test.each<[string, (frame: number) => number]>([
  ['one more in each wave', wave],
  ['one more in each wave, beside a crowd that comes and goes', (f) => wave(f) + crowd(f)],
  ['growth with quiet periods', (frame) => Math.min(frame % 900, 100) + 100 * wave(frame)],
  ['one more in every two seconds', (frame) => Math.floor(frame / 120)],
])('%s is reported, and the report stays', (_, countAt) => {
  expect(changesOf(9000, countAt)).toHaveLength(1);
});

test.each<[string, (frame: number) => number]>([
  ['waves that get larger and die out', (frame) => crowd(frame) * wave(frame)],
  ['a pool that grows less in each wave', (frame) => 64 - Math.floor(64 / 2 ** wave(frame))],
])('%s is never reported', (_, countAt) => {
  expect(changesOf(9000, countAt)).toEqual([]);
});

test('a report ends when the growth is undone', () => {
  expect(changesOf(600, (frame) => (frame < 300 ? frame : 0))).toEqual([60, 300]);
});

test('a report ends when the group has stood still for five times the kept frames', () => {
  expect(changesOf(3600, (frame) => Math.min(frame, 100))).toEqual([60, 3120]);
});

test('a profiler that keeps few frames judges those, down to six', () => {
  expect([6, 5].map((frames) => leaksOf(20, (frame) => frame, { frames }).length)).toEqual([1, 0]);
});

test('after a burst of 5,000 subscriptions, only the slow real leak is reported', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { captureSites: true });
  const leakSlowly = () => void bus.on(Ping, () => {});
  for (let frame = 0; frame < 600; frame++) {
    if (frame === 10) for (let i = 0; i < 5000; i++) bus.on(Ping, () => {});
    if (frame >= 20 && frame % 20 === 0) leakSlowly();
    profiler.endFrame();
  }
  expect(profiler.leaks()).toEqual([
    { reason: 'growing', event: 'Ping', count: 29, site: expect.stringMatching(/^leakSlowly /) },
  ]);
});

test('a destroyed owner is reported at once, disabled or older than the profiler', () => {
  const bus = new EventBus();
  const ghosts = [new Ghost(), new Ghost(), new Ghost()];
  const bags = ghosts.map((ghost) => bus.bag(ghost).onSelf(Hit, handler));
  const profiler = new Profiler(bus, { captureSites: true });
  bags[0]!.on(Ping, handler).disable();
  bus.emit(new CriticalHit(0));
  ghosts[0]!.destroyed = ghosts[1]!.destroyed = true;
  expect(profiler.leaks()).toMatchObject([
    { reason: 'destroyed', event: 'Hit', owner: 'Ghost', site: undefined, count: 2 },
    { reason: 'destroyed', event: 'Ping', site: expect.stringContaining('leaks.test'), count: 1 },
  ]);
  bags[0]!.dispose();
  expect(profiler.leaks()).toMatchObject([{ event: 'Hit', count: 1 }]);
  profiler.dispose();
  expect(profiler.leaks()).toEqual([]);
});

test('the site is the line that subscribed, whichever way it did', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { captureSites: true, frames: 6 });
  const table = new SubscriptionTable().on(Pong, handler);
  function everyWay() {
    const bag = bus.bag(0);
    bus.on(Ping, vi.fn());
    bus.once(Ping, vi.fn());
    bus.onAny(vi.fn());
    void bus.next(Ping);
    bus.stream(Ping);
    bag.on(Ping, vi.fn());
    bag.once(Ping, vi.fn());
    bag.onSelf(Hit, handler);
    bag.attach(table);
    void bag.next(Ping);
    bag.stream(Ping);
  }
  for (let frame = 0; frame < 6; frame++) {
    everyWay();
    profiler.endFrame();
  }
  const leaks = profiler.leaks();
  const lines = leaks.map(({ site }) => Number(/^everyWay .*:(\d+):\d+\)$/.exec(site!)![1]));
  expect(lines.map((line) => line - lines[0]!)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(leaks[2]!.event).toBe('(any)');
});

test('weak bags whose owners are collected leave their group', async () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { frames: 6 });
  for (let frame = 0; frame < 6; frame++) {
    bus.bag(new Ghost(), { weak: true }).on(Ping, handler);
    await vi.waitFor(async () => {
      await collectGarbage();
      expect(bus.listenerCount()).toBe(0);
    }, 30_000);
    profiler.endFrame();
  }
  expect(profiler.leaks()).toEqual([]);
});
