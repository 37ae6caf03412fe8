import { Inspector } from 'knell/inspector';
import { Profiler } from 'knell/profiler';
import { assertNoLeaks } from 'knell/testing';
import { after, every } from 'knell/time';
import { expect, test } from 'vitest';
import { type Thing, bagFor, toy } from '../bindings/extend-toy.js';
import { nextTask, Ping } from '../support/fixtures.js';
import { collectGarbage, isFreed } from '../support/memory.js';
import { connected, Screen, ToyTween } from './toy-stage.js';

function showScreen(stage: Thing): Screen {
  const screen = new Screen().addTo(stage);
  const bag = bagFor(screen).on(Ping, screen.onEvent);
  every(bag, 100, screen.onEvent);
  after(bag, 100, screen.onEvent);
  const tween = Object.assign(new ToyTween(), { endless: true });
  toy.follow(tween, [screen], tween);
  return screen;
}

test('no tool keeps a removed screen alive', async () => {
  const { bus, stage } = connected();
  using profiler = new Profiler(bus, { captureSites: true, watchDestroyed: true });
  using inspector = new Inspector(bus, { captureSites: true });
  inspector.follow(stage);
  const older = [showScreen(stage)];
  await assertNoLeaks(bus, async () => {
    const refs = [older.pop()!, showScreen(stage)].map(
      (screen) => (screen.remove(), new WeakRef(screen)),
    );
    await nextTask();
    profiler.leaks();
    await collectGarbage();
    expect(refs.map((ref) => ref.deref())).toEqual([undefined, undefined]);
  });
});

test('a followed screen can be collected once it is no longer followed', async () => {
  const { bus, stage } = connected();
  const follower = await (async () => {
    const screen = showScreen(stage);
    screen.remove();
    const following = new Inspector(bus).follow(screen);
    await nextTask();
    return { following, ref: new WeakRef(screen) };
  })();
  await collectGarbage();
  expect(follower.ref.deref()).toBeInstanceOf(Screen);
  follower.following.dispose();
  expect(await isFreed(() => follower.ref.deref()!)).toBe(true);
});

test('the profiler stops counting the piled-up rows of an object that has been collected', async () => {
  const { bus, stage } = connected();
  const profiler = new Profiler(bus, { frames: 30 });
  (() => {
    const screen = new Screen();
    for (let life = 0; life < 30; life++) {
      bagFor(screen.addTo(stage)).on(Ping, () => {});
      screen.remove();
      profiler.endFrame();
    }
  })();
  expect(profiler.leaks()).toMatchObject([{ reason: 'growing', count: 29 }]);
  await collectGarbage();
  await nextTask();
  profiler.endFrame();
  expect(profiler.leaks()).toEqual([]);
});
