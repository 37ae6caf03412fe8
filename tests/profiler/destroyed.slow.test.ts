import { Entity, EventBus, Tick } from 'knell';
import { Profiler, type Uncollected } from 'knell/profiler';
import { after, every, script, sleep, until } from 'knell/time';
import { expect, test, vi } from 'vitest';
import { Hit, Ping } from '../support/fixtures.js';
import { collectGarbage } from '../support/memory.js';

const handler = () => {};

class Sprite {
  blink() {}
  *wander() {
    yield* sleep(10);
    yield* until(Ping);
  }
}
class Soldier extends Entity {
  foe: Soldier | undefined;
}

test.each([
  ['Pixi', { destroyed: false }, { destroyed: true }],
  ['Phaser 4', { isDestroyed: false }, { isDestroyed: true }],
  ['Phaser 3', { ignoreDestroy: false, scene: {} }, { scene: undefined }],
])('an owner that is destroyed in the way of %s is reported', (_, alive, dead) => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const sprite = Object.assign(new Sprite(), alive);
  bus.bag(sprite).on(Ping, handler).onSelf(Hit, handler);
  expect(profiler.leaks()).toEqual([]);
  Object.assign(sprite, dead);
  expect(profiler.leaks()).toEqual([
    { reason: 'destroyed', event: 'Ping', owner: 'Sprite', count: 1 },
    { reason: 'destroyed', event: 'Hit', owner: 'Sprite', count: 1 },
  ]);
});

test('an owner with a method of that name, or a getter that throws, is not taken for destroyed', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  bus.bag({ isDestroyed: () => false, scene: undefined }).on(Ping, handler);
  const touchy = {
    get destroyed() {
      throw new Error('oops');
    },
  };
  bus.bag(touchy).on(Ping, handler);
  expect(profiler.leaks()).toEqual([]);
});

test("a subscription with a destroyed target is reported, and so is a script's wait", () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const [dead, alive, watcher] = [new Entity(bus), new Entity(bus), new Soldier(bus)];
  const sprite = { isDestroyed: false };
  dead.destroy();
  for (const target of [dead, alive, 7]) bus.on(Hit, handler, { target });
  script(watcher, () => until(Hit, { target: sprite }));
  sprite.isDestroyed = true;
  expect(profiler.leaks()).toEqual([
    { reason: 'target destroyed', event: 'Hit', owner: undefined, count: 1 },
    { reason: 'target destroyed', event: 'Hit', owner: 'Soldier', count: 1 },
  ]);
});

test('leaked timers and scripts are reported once each, by function and line', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { captureSites: true, frames: 6 });
  const sprites: Sprite[] = [];
  function spawn() {
    const sprite = new Sprite();
    const bag = bus.bag(sprite);
    every(bag, 10, sprite.blink);
    script(bag, sprite.wander);
    after(bag, 10, handler);
    sprites.push(sprite);
  }
  for (let frame = 0; frame < 6; frame++) {
    spawn();
    bus.emit(new Tick(16));
    profiler.endFrame();
  }
  const each = { owner: 'Sprite', site: expect.stringMatching(/^spawn /) };
  const leaks = (reason: string, count: number) => [
    { ...each, reason, count, event: '(timer)', kind: 'timer', handler: 'Sprite.blink' },
    { ...each, reason, count, event: '(script)', kind: 'script', handler: 'Sprite.wander' },
  ];
  expect(profiler.leaks()).toEqual(leaks('growing', 6));
  Object.assign(sprites[0]!, { destroyed: true });
  expect(profiler.leaks()).toEqual(leaks('destroyed', 1));
});

test('subscriptions stay in their groups when the bus compacts its rows', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { captureSites: true, frames: 6 });
  const burst = bus.bag();
  for (let id = 0; id < 20_000; id++) burst.on(Hit, handler, { target: id });
  const ghost = { destroyed: true };
  const haunt = () => void bus.bag(ghost).on(Ping, handler);
  haunt();
  burst.dispose();
  expect(profiler.leaks()).toEqual([
    {
      reason: 'destroyed',
      event: 'Ping',
      owner: 'Object',
      site: expect.stringMatching(/^haunt /),
      count: 1,
    },
  ]);
});

function watched() {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { watchDestroyed: true });
  const expectUncollected = (expected: Uncollected[]) =>
    vi.waitFor(async () => {
      await collectGarbage();
      expect(profiler.uncollected()).toEqual(expected);
    }, 30_000);
  return { bus, profiler, expectUncollected };
}

function kill(bus: EventBus, count: number, keeper?: Soldier) {
  for (let i = 0; i < count; i++) {
    const soldier = new Soldier(bus);
    if (i % 2) soldier.subscriptions.on(Ping, handler);
    soldier.foe = keeper?.foe;
    if (keeper) keeper.foe = soldier;
    soldier.destroy();
  }
}

test('destroyed owners that are still referenced are reported until they are released', async () => {
  const { bus, profiler, expectUncollected } = watched();
  const survivor = new Soldier(bus);
  kill(bus, 50, survivor);
  kill(bus, 500);
  expect([profiler.leaks(), profiler.uncollected()]).toEqual([[], []]);
  await expectUncollected([{ owner: 'Soldier', count: 50 }]);
  kill(bus, 5, survivor);
  expect(profiler.uncollected()).toEqual([{ owner: 'Soldier', count: 50 }]);
  await expectUncollected([{ owner: 'Soldier', count: 55 }]);
  survivor.foe = undefined;
  await expectUncollected([]);
});

test('it tracks an owner that is destroyed or whose lifetime ends, but not one that is reused', async () => {
  const { bus, expectUncollected } = watched();
  const sprites = [0, 1].map(() => Object.assign(new Sprite(), { destroyed: true }));
  const [pooled, reused, alive] = [Object.create(null), new Sprite(), new Sprite()];
  bus.bag([sprites, pooled, alive]).on(Hit, handler);
  for (const owner of [...sprites, sprites[0], alive]) bus.bag(owner).on(Ping, handler).dispose();
  for (const owner of [pooled, reused, 7]) bus.bag(owner, { lifetime: true }).dispose();
  bus.bag(reused, { lifetime: true }).on(Ping, handler);
  bus.emit(new Ping());
  await expectUncollected([
    { owner: 'Sprite', count: 2 },
    { owner: '(anonymous)', count: 1 },
  ]);
});

test('uncollected is empty after a reset, without the option, and once disposed', async () => {
  const { bus, profiler, expectUncollected } = watched();
  const survivor = new Soldier(bus);
  survivor.subscriptions.on(Ping, handler);
  kill(bus, 3, survivor);
  profiler.reset();
  kill(bus, 2, survivor);
  await expectUncollected([{ owner: 'Soldier', count: 2 }]);
  profiler.dispose();
  expect([profiler.uncollected(), new Profiler(bus).uncollected()]).toEqual([[], []]);
});
