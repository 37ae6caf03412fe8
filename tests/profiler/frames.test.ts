import { Entity, EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { after, every, script, sleep, until } from 'knell/time';
import { expect, test } from 'vitest';
import { Ping, Pong } from '../support/fixtures.js';
import { useClock } from './clock.js';

const { spend } = useClock();

function profiled() {
  const bus = new EventBus();
  bus.on(Ping, function point() {
    spend(2);
  });
  bus.on(Tick, function move() {
    spend(3);
  });
  const profiler = new Profiler(bus, { captureSites: true });
  const runFrame = () => {
    profiler.beginFrame();
    bus.emit(new Tick(16));
    return profiler.endFrame();
  };
  return { bus, profiler, runFrame };
}

test('the work of a pause is shown apart, and still counts toward the next frame', () => {
  const { bus, profiler, runFrame } = profiled();
  runFrame();
  for (let i = 0; i < 200; i++) bus.emit(new Ping());
  bus.emit(new Tick(0));
  expect(runFrame()).toMatchObject({
    frameMs: 3,
    dispatchMs: 406,
    emits: 202,
    handlers: [{ name: 'point' }, { name: 'move', calls: 2, selfMs: 6 }],
    within: { dispatchMs: 3, emits: 1, deliveries: 1, handlers: [{ name: 'move', calls: 1 }] },
    between: { dispatchMs: 403, emits: 201, events: [{ name: 'Ping' }, { name: 'Tick' }] },
  });
  expect(runFrame().between).toMatchObject({ dispatchMs: 0, emits: 0, events: [], handlers: [] });
  expect(profiler.summary()).toMatchObject({
    dispatchMs: { max: 406 },
    events: [{ name: 'Ping' }, { name: 'Tick', emits: 4 }],
    within: { dispatchMs: { max: 3 }, events: [{ name: 'Tick', emits: 3, selfMs: 9 }] },
    between: { emits: { p50: 0, max: 201 }, handlers: [{ selfMs: 400 }, { selfMs: 3 }] },
  });
});

test('with no beginFrame nothing is between frames, and with two, all before the second is', () => {
  const { bus, profiler, runFrame } = profiled();
  bus.emit(new Ping());
  expect(profiler.endFrame()).toMatchObject({ within: { emits: 1 }, between: { emits: 0 } });
  bus.emit(new Ping());
  profiler.beginFrame();
  bus.emit(new Ping());
  expect(runFrame()).toMatchObject({ within: { emits: 1 }, between: { emits: 2 } });
});

test('timers and scripts are timed under their owner and function', () => {
  class Bomb extends Entity {
    explode() {
      spend(7);
    }
    blink() {
      spend(1);
    }
    *fuse() {
      yield* sleep(10);
      spend(5);
      yield* until(Pong);
      spend(4);
    }
  }
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const bomb = new Bomb(bus);
  after(bomb, 10, bomb.explode);
  every(bomb, 10, bomb.blink);
  script(bomb, bomb.fuse);
  bus.emit(new Tick(30));
  bus.emit(new Pong());
  expect(profiler.endFrame().handlers).toEqual([
    { name: 'Bomb.explode', event: 'Tick', calls: 1, selfMs: 7 },
    { name: 'Bomb.fuse', event: 'Tick', calls: 1, selfMs: 5 },
    { name: 'Bomb.fuse', event: 'Pong', calls: 1, selfMs: 4 },
    { name: 'Bomb.blink', event: 'Tick', calls: 3, selfMs: 3 },
  ]);
});

test('reset forgets frames, spans and the open frame, and starts again at 0', () => {
  const { bus, profiler, runFrame } = profiled();
  runFrame();
  bus.emit(new Ping());
  profiler.beginFrame();
  bus.on(Pong, () => {});
  bus.emit(new Ping());
  profiler.reset();
  expect([profiler.frames, profiler.summary().worstFrame]).toEqual([[], undefined]);
  expect(runFrame()).toMatchObject({ index: 0, dispatchMs: 3, emits: 1, added: 0, live: 3 });
  const slices = profiler.toTrace().traceEvents.filter(({ ph }) => ph === 'X');
  expect(slices.map(({ name }) => name)).toEqual(['Frame', 'Tick', 'move']);
});

test('reset is safe in a handler', () => {
  const { bus, profiler } = profiled();
  bus.on(Pong, () => [spend(9), profiler.reset(), spend(1), bus.emit(new Ping())]);
  bus.emit(new Pong());
  expect(profiler.endFrame()).toMatchObject({ frameMs: 3, dispatchMs: 3, emits: 1 });
});

test('after a reset, growth is judged afresh, and older subscriptions keep their sites', () => {
  const { bus, profiler, runFrame } = profiled();
  const owner = { destroyed: false };
  for (let frame = 0; frame < 60; frame++) {
    bus.bag(owner).on(Pong, () => {});
    runFrame();
  }
  const [leak] = profiler.leaks();
  expect(leak).toMatchObject({ reason: 'growing', site: expect.stringContaining('frames.test') });
  profiler.reset();
  for (let frame = 0; frame < 60; frame++) runFrame();
  expect(profiler.leaks()).toEqual([]);
  owner.destroyed = true;
  expect(profiler.leaks()).toEqual([{ ...leak, reason: 'destroyed' }]);
});
