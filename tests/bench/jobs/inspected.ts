import { EventBus, Tick } from 'knell';
import { Inspector, listeners } from 'knell/inspector';
import { Soldier } from '../../../game/simulation/characters/soldier.js';
import { startBattle, step } from '../../../game/simulation/battle.js';
import { World } from '../../../game/simulation/world/world.js';

const STEPS_A_TURN = 10;

function battle(characters: number): EventBus {
  const settings = { seed: 1, characters };
  const bus = new EventBus();
  startBattle(new World(bus, settings), settings);
  return bus;
}

function followSoldier(bus: EventBus, inspector: Inspector): void {
  const { hearing, elsewhere } = listeners(bus, Tick);
  inspector.follow([...hearing, ...elsewhere].find(({ owner }) => owner instanceof Soldier)!.owner);
}

/**
 * The mean step of four copies of one battle, which take turns: with no inspector, after one was
 * disposed, with one, and with one that follows a soldier. A mean, so that collections count.
 */
export function stepTimes(_: unknown, characters: number): number[] {
  const buses = [0, 1, 2, 3].map(() => battle(characters));
  const inspectors = buses.slice(1).map((bus) => new Inspector(bus));
  for (let warmup = 0; warmup < 300; warmup++) buses.forEach(step);
  inspectors[0]!.dispose();
  followSoldier(buses[3]!, inspectors[2]!);

  const turns = 60;
  const totals = buses.map(() => 0);
  for (let turn = 0; turn < turns; turn++) {
    buses.forEach((bus, index) => {
      const start = performance.now();
      for (let steps = 0; steps < STEPS_A_TURN; steps++) step(bus);
      totals[index]! += performance.now() - start;
    });
  }
  return totals.map((total) => total / turns / STEPS_A_TURN);
}
