import { EventBus } from 'knell';
import { advance, assertNoLeaks, spy } from 'knell/testing';
import { expect } from 'vitest';
import { startBattle } from '../../game/simulation/battle.js';
import { Died } from '../../game/simulation/events.js';
import { World } from '../../game/simulation/world/world.js';

export function emptyBus() {
  const bus = new EventBus();
  const settings = { seed: 2, characters: 100 };
  function begin() {
    const world = new World(bus, settings);
    startBattle(world, settings);
    return world;
  }
  return { bus, begin };
}

/** Runs a battle for some seconds of game time, ends it, and checks the bus. */
export function expectBattleToLeaveNothing(seconds: number) {
  const { bus, begin } = emptyBus();
  const deaths = spy(bus, Died);
  assertNoLeaks(bus, () => {
    const world = begin();
    advance(bus, seconds * 1000);
    world.destroy();
  });
  expect([deaths.events.length > 0, bus.queued]).toEqual([true, 0]);
}
