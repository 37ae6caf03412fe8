import { createHash } from 'node:crypto';
import { type Entity, EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { expect, test, vi } from 'vitest';
import { allRows, attachProbe, hubOf } from '../../engine/core/internal.js';
import { startBattle, step } from '../../game/simulation/battle.js';
import { Died } from '../../game/simulation/events.js';
import { Status } from '../../game/simulation/player/status.js';
import { DEFAULTS, type Settings } from '../../game/simulation/settings.js';
import { PlantedLeak } from '../../game/simulation/world/planted-leak.js';
import { World } from '../../game/simulation/world/world.js';

function battle(settings: Settings) {
  const bus = new EventBus();
  const world = new World(bus, settings);
  startBattle(world, settings);
  return { bus, world };
}

/** A digest of who died, where and when. */
async function historyOf(seed: number, steps: number): Promise<string> {
  const { bus, world } = battle({ seed, characters: 200 });
  const hash = createHash('sha256');
  bus.on(Died, ({ target: { kind, x, y } }) => hash.update(`${kind} ${x} ${y} ${world.timeMs}`));
  for (let i = 0; i < steps; i++) await step(bus);
  return hash.digest('hex');
}

test('10,000 steps give the same battle for the same seed, and another seed another', async () => {
  expect(await historyOf(7, 10_000)).toBe(await historyOf(7, 10_000));
  expect(await historyOf(7, 500)).not.toBe(await historyOf(8, 500));
});

test('10,000 steps deliver nothing to the destroyed, and the end leaves nothing behind', async () => {
  const { bus, world } = battle({ seed: 2, characters: 200 });
  const calls = { all: 0, toDestroyed: 0 };
  // A probe is the one place that sees every call with its owner.
  attachProbe(hubOf(bus), {
    call(_, __, owner) {
      calls.all++;
      if ((owner as Entity | undefined)?.destroyed) calls.toDestroyed++;
    },
  });
  for (let i = 0; i < 10_000; i++) await step(bus);
  expect(calls.all).toBeGreaterThan(1_000_000);
  expect(calls.toDestroyed).toBe(0);

  world.destroy();
  const replayed = vi.fn();
  bus.on(Status, replayed, { replay: true }).dispose();
  expect([bus.listenerCount(), replayed.mock.calls]).toEqual([0, []]);
  expect(allRows(hubOf(bus))).toEqual([]);
});

test('the default battle makes 200 adds and removes a frame and shows no leak, for 10,000 steps', async () => {
  const { bus } = battle(DEFAULTS);
  const profiler = new Profiler(bus);
  for (let i = 1; i <= 10_000; i++) {
    await step(bus);
    profiler.endFrame();
    if (i % 20 !== 0) continue;
    expect(profiler.leaks()).toEqual([]);
    if (i % 1000 !== 0) continue;
    const { added, removed } = profiler.summary();
    expect(Math.min(added.p50, removed.p50)).toBeGreaterThanOrEqual(200);
  }
});

test('planted leaks are found: a slow one by its growth, and the ghosts by their owners', async () => {
  const { bus, world } = battle({ seed: 1, characters: 200 });
  const profiler = new Profiler(bus, { captureSites: true });
  new PlantedLeak(world);
  for (let i = 0; i < 900; i++) {
    if (i % 60 === 0) bus.on(Tick, () => {});
    await step(bus);
    profiler.endFrame();
  }
  expect(profiler.leaks().sort((a, b) => a.reason.localeCompare(b.reason))).toMatchObject([
    { reason: 'destroyed', owner: 'Ghost', site: expect.stringContaining('planted-leak.ts') },
    { reason: 'growing', event: 'Tick', site: expect.stringContaining('battle.test.ts') },
  ]);
});
