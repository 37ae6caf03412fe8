import { EventEmitter } from 'node:events';
import { EventBus } from 'knell';
import { Profiler } from 'knell/profiler';
import { pause, scaleTime, wait } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { bagFor, toy } from '../bindings/extend-toy.js';
import { connected, lineAt, Screen, ToyTween } from '../inspector/toy-stage.js';
import { Hit, Ping } from '../support/fixtures.js';

const FRAMES = 30;
const profile = (bus: EventBus) => new Profiler(bus, { captureSites: true, frames: FRAMES });

/** Runs as many frames as the profiler keeps, and asks for the leaks in each, as the overlay may. */
async function leaksAfter(profiler: Profiler, frame: (index: number) => unknown) {
  for (let index = 0; index < FRAMES; index++) {
    await frame(index);
    profiler.leaks();
    profiler.endFrame();
  }
  return profiler.leaks();
}

describe('objects that leave', () => {
  test.each(['listening', 'disabled'])('removed screens that were %s are no leak', async (was) => {
    const { bus, stage } = connected();
    const leaks = await leaksAfter(profile(bus), () => {
      const screen = new Screen().addTo(stage);
      const bag = bagFor(screen).on(Ping, screen.onEvent);
      bag.listen(Object.assign(new EventEmitter(), { destroyed: true }), 'go', screen.onEvent);
      if (was === 'disabled') bag.disable();
      screen.remove();
    });
    expect(leaks).toEqual([]);
  });

  test('removed screens are no leak in a loop that never lets them be parked', () => {
    const { bus, stage } = connected();
    const profiler = profile(bus);
    for (let frame = 0; frame < FRAMES; frame++) {
      bagFor(new Screen().addTo(stage))
        .on(Ping, () => {})
        .owner.remove();
      profiler.endFrame();
    }
    expect(profiler.leaks()).toEqual([]);
  });

  test('subscriptions that pile up in a pooled object are reported, with their line', async () => {
    const { bus, screen, bullet } = connected();
    const profiler = profile(bus);
    const leaks = await leaksAfter(profiler, () => {
      bagFor(bullet.addTo(screen)).on(Ping, () => {});
      bullet.remove();
    });
    expect(leaks).toMatchObject([{ reason: 'growing', owner: 'Bullet', count: FRAMES - 1 }]);
    expect(lineAt(leaks[0]!.site)).toBe('bagFor(bullet.addTo(screen)).on(Ping, () => {});');
    bullet.addTo(screen);
    expect(profiler.leaks()[0]!.count).toBe(FRAMES);
    bullet.remove();
    bagFor(bullet).dispose();
    profiler.endFrame();
    expect(profiler.leaks()).toEqual([]);
  });

  test('a pooled object that renews its subscriptions is no leak', async () => {
    const { bus, screen, bullet } = connected();
    const leaks = await leaksAfter(profile(bus), () => {
      bagFor(bullet.addTo(screen))
        .renew('life')
        .on(Ping, () => {});
      bullet.remove();
    });
    expect(leaks).toEqual([]);
  });
});

test('waits, pauses, factors, signal listeners and followed tweens each form one group', async () => {
  const { bus, screen, bullet } = connected();
  const [bag, other] = [bagFor(bullet), bagFor(screen).child()];
  const [source, store] = [new EventEmitter().setMaxListeners(0), { subscribe: () => () => {} }];
  const leaks = await leaksAfter(profile(bus), (index) => {
    const tween = new ToyTween();
    void wait(bag, source, 'load');
    pause(other, { while: bag });
    scaleTime(other, 1 + index);
    bag.listen(store, () => {});
    toy.follow(tween, [bullet], tween);
  });
  expect(leaks.map(({ site, reason: _, count: __, ...rest }) => [rest, lineAt(site)])).toEqual([
    [{ event: '(wait)', kind: 'wait', owner: 'Bullet' }, "void wait(bag, source, 'load');"],
    [{ event: '(pause)', kind: 'pause', owner: 'Screen' }, 'pause(other, { while: bag });'],
    [{ event: '(factor)', kind: 'factor', owner: 'Screen' }, 'scaleTime(other, 1 + index);'],
    [
      {
        event: '(listener)',
        kind: 'listener',
        owner: 'Bullet',
        label: '(signal)',
        handler: 'Bullet.(anonymous)',
      },
      'bag.listen(store, () => {});',
    ],
    [
      { event: '(tween)', kind: 'tween', owner: 'Bullet', label: 'toy tween' },
      'toy.follow(tween, [bullet], tween);',
    ],
  ]);
});

test.each([
  ['destroyed', 'owner'],
  ['target destroyed', 'target'],
] as const)('a wait is reported once as "%s"', (reason, which) => {
  const bus = new EventBus();
  const profiler = profile(bus);
  const objects = { owner: { destroyed: false }, target: { destroyed: false } };
  void wait(bus.bag(objects.owner), Hit, { target: objects.target });
  objects[which].destroyed = true;
  expect(profiler.leaks()).toMatchObject([{ reason, kind: 'wait', count: 1 }]);
});

test('a signal and a wait for an emitter are timed under names of their own', () => {
  const bus = new EventBus();
  const profiler = profile(bus);
  const source = new EventEmitter();
  const store = { subscribe: (callback: () => void) => (callback(), () => {}) };
  void wait(bus.bag(), source, 'load');
  bus.bag().listen(store, function redraw() {
    source.emit('load');
  });
  const names = profiler.endFrame().handlers.map(({ event, name }) => `${event}: ${name}`);
  expect(names.sort()).toEqual(['(listener) (signal): redraw', '(waitFor): wait']);
});
