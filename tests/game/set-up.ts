import { EventBus } from 'knell';
import { advance } from 'knell/testing';
import { startBattle } from '../../game/simulation/battle.js';
import { type ReadonlyCharacter, Strike } from '../../game/simulation/events.js';
import { World } from '../../game/simulation/world/world.js';

export const HERE = { x: 320, y: 300 };

/** An empty world, until `start` fills it. */
export function setUp(characters = 20, seed = 1) {
  const settings = { seed, characters };
  const bus = new EventBus();
  const world = new World(bus, settings);
  const pass = (seconds: number) => advance(bus, seconds * 1000);
  const kill = (target: ReadonlyCharacter) =>
    bus.emit(new Strike({ target, source: target, cause: 'fire', amount: 1e6 }));
  return { bus, world, pass, kill, start: () => startBattle(world, settings) };
}
