import { type Entity } from 'knell';
import { advance, assertNoLeaks } from 'knell/testing';
import { expect, test } from 'vitest';
import { viewOf } from '../../engine/core/internal/tools.js';
import { STEP_MS } from '../../game/simulation/settings.js';
import { PlantedLeak } from '../../game/simulation/world/planted-leak.js';
import { emptyBus, expectBattleToLeaveNothing } from './lifecycle.js';
import { battle } from './players.js';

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
