import { type Entity, EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { advance, assertNoLeaks, spy } from 'knell/testing';
import { expect, test } from 'vitest';
import { viewOf } from '../../engine/core/internal/tools.js';
import { startBattle, step } from '../../game/simulation/battle.js';
import { Died } from '../../game/simulation/events.js';
import { DEFAULT_SETTINGS, STEP_MS } from '../../game/simulation/settings.js';
import { PlantedLeak } from '../../game/simulation/world/planted-leak.js';
import { World } from '../../game/simulation/world/world.js';
import { historyOf, watchHistory } from './history.js';
import { battle } from './players.js';

function emptyBus() {
  const bus = new EventBus();
  const settings = { seed: 2, characters: 100 };
  function begin() {
    const world = new World(bus, settings);
    startBattle(world, settings);
    return world;
  }
  return { bus, begin };
}

test('10,000 steps give the same battle for the same seed, and another seed another', () => {
  expect(historyOf(7, 10_000)).toBe(historyOf(7, 10_000));
  expect(historyOf(7, 500)).not.toBe(historyOf(8, 500));
});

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

test('10,000 steps deliver nothing to the destroyed', () => {
  const { bus } = battle({ seed: 2, characters: 200 });
  const calls = { all: 0, toDestroyed: 0 };
  // A probe is the one place that sees every call with its owner.
  viewOf(bus)._attach({
    call(_, __, owner) {
      calls.all++;
      if ((owner as Entity | undefined)?.destroyed) calls.toDestroyed++;
    },
  });
  advance(bus, 10_000 * STEP_MS);
  expect(calls.all).toBeGreaterThan(1_000_000);
  expect(calls.toDestroyed).toBe(0);
});

test.each([1, 20, 60])('a battle that is ended after %d s leaves nothing on the bus', (seconds) => {
  const { bus, begin } = emptyBus();
  const deaths = spy(bus, Died);
  assertNoLeaks(bus, () => {
    const world = begin();
    advance(bus, seconds * 1000);
    world.destroy();
  });
  expect([deaths.events.length > 0, bus.queued]).toEqual([true, 0]);
});

test('a ghost that outlives its battle is named, with the line that made it', () => {
  const { bus, begin } = emptyBus();
  const haunted = () => {
    const world = begin();
    new PlantedLeak(bus);
    advance(bus, 3000);
    world.destroy();
  };
  expect(() => assertNoLeaks(bus, haunted)).toThrow(/Ghost\.wail.*\n.*planted-leak\.ts:\d+/);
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
    { reason: 'growing', event: 'Tick', site: expect.stringContaining('battle.test.ts') },
  ]);
});
