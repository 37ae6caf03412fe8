import { EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { expect, test } from 'vitest';
import { startBattle, step } from '../../game/simulation/battle.js';
import { DEFAULT_SETTINGS } from '../../game/simulation/settings.js';
import { PlantedLeak } from '../../game/simulation/world/planted-leak.js';
import { World } from '../../game/simulation/world/world.js';
import { historyOf, watchHistory } from './history.js';
import { expectBattleToLeaveNothing } from './lifecycle.js';
import { battle } from './players.js';

test('10,000 steps give the same battle for the same seed, and another seed another', () => {
  expect(historyOf(7, 10_000)).toBe(historyOf(7, 10_000));
  expect(historyOf(7, 500)).not.toBe(historyOf(8, 500));
});

test('the default battle makes 200 adds and removes a frame and shows no leak, for 10,000 steps', () => {
  const { bus } = battle(DEFAULT_SETTINGS);
  const profiler = new Profiler(bus);
  for (let i = 1; i <= 10_000; i++) {
    step(bus);
    profiler.endFrame();
    if (i % 20 !== 0) continue;
    expect(profiler.leaks()).toEqual([]);
    if (i % 1000 !== 0) continue;
    const { added, removed } = profiler.summary();
    expect(Math.min(added.p50, removed.p50)).toBeGreaterThanOrEqual(200);
  }
});

test('planted leaks are found: a slow one by its growth, and the ghosts by their owners', () => {
  const { bus, world } = battle({ seed: 1, characters: 200 });
  const profiler = new Profiler(bus, { captureSites: true });
  new PlantedLeak(world);
  for (let i = 0; i < 900; i++) {
    if (i % 60 === 0) bus.on(Tick, () => {});
    step(bus);
    profiler.endFrame();
  }
  expect(profiler.leaks().sort((a, b) => a.reason.localeCompare(b.reason))).toMatchObject([
    { reason: 'destroyed', owner: 'Ghost', site: expect.stringContaining('planted-leak.ts') },
    { reason: 'growing', event: 'Tick', site: expect.stringContaining('battle.slow.test.ts') },
  ]);
});

test('a battle that is ended after 60 s leaves nothing on the bus', () =>
  expectBattleToLeaveNothing(60));

test('a battle goes the same way on a bus that has run others', () => {
  const bus = new EventBus();
  const histories = [1, 2, 3].map(() => {
    const world = new World(bus, DEFAULT_SETTINGS);
    startBattle(world, DEFAULT_SETTINGS);
    const read = watchHistory(world.subscriptions);
    for (let i = 0; i < 601; i++) step(bus);
    world.destroy();
    return read();
  });
  expect(new Set(histories).size).toBe(1);
});
