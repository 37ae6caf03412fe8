import { EventBus } from 'knell';
import { Profiler } from 'knell/profiler';
import { SavedBattle } from '../../../game/recordings/saved-battle.js';
import { startBattle, step } from '../../../game/simulation/battle.js';
import { World } from '../../../game/simulation/world/world.js';
import { historyOf, playBack } from '../../game/history.js';

const MODES = [undefined, {}, { captureSites: true }];

/** The median step of one battle: bare, profiled, and with sites. The three take turns. */
export function stepTimes(_: unknown, characters: number): number[] {
  const settings = { seed: 1, characters };
  const bus = new EventBus();
  startBattle(new World(bus, settings), settings);
  for (let warmup = 0; warmup < 200; warmup++) step(bus);

  const times = MODES.map((): number[] => []);
  for (let turn = 0; turn < 24; turn++) {
    const options = MODES[turn % MODES.length];
    const profiler = options && new Profiler(bus, options);
    for (let frame = 0; frame < 60; frame++) {
      const start = performance.now();
      step(bus);
      profiler?.endFrame();
      times[turn % MODES.length]!.push(performance.now() - start);
    }
    profiler?.dispose();
  }
  return times.map((each) => each.sort((a, b) => a - b)[each.length >> 1]!);
}

/** What must be the same in every engine. */
export const history = (_: unknown, seed: number): string => historyOf(seed, 10_000);

export const playback = (_: unknown, file: string) => playBack(new SavedBattle(file));
