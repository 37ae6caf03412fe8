import { type Entity, EventBus } from 'knell';
import { advance, assertNoLeaks } from 'knell/testing';
import { expect, test } from 'vitest';
import { viewOf } from '../../engine/core/internal/tools.js';
import { startBattle, step } from '../../game/simulation/battle.js';
import { DEFAULT_SETTINGS, STEP_MS } from '../../game/simulation/settings.js';
import { PlantedLeak } from '../../game/simulation/world/planted-leak.js';
import { World } from '../../game/simulation/world/world.js';
import { watchHistory } from './history.js';
import { emptyBus, expectBattleToLeaveNothing } from './lifecycle.js';
import { battle } from './players.js';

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

test.each([1, 20])('a battle that is ended after %d s leaves nothing on the bus', (seconds) =>
  expectBattleToLeaveNothing(seconds),
);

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
