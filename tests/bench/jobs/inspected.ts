import { EventBus, Tick } from 'knell';
import { Inspector, listeners } from 'knell/inspector';
import { startBattle, step } from '../../../game/simulation/battle.js';
import { Soldier } from '../../../game/simulation/characters/soldier.js';
import { World } from '../../../game/simulation/world/world.js';

export interface Job {
  readonly characters: number;
  /** `off` has had an inspector for a while, and disposed it. */
  readonly mode: 'bare' | 'off' | 'on' | 'following';
}

/** The mean step of one battle: a mean, so that the garbage collector's pauses count. */
export function meanStep(_: unknown, { characters, mode }: Job): number {
  const settings = { seed: 1, characters };
  const bus = new EventBus();
  startBattle(new World(bus, settings), settings);
  const steps = Math.max(120, 1_000_000 / characters);
  const run = (count: number): void => {
    while (count-- > 0) step(bus);
  };

  const inspector = mode === 'bare' ? undefined : new Inspector(bus);
  run(steps / 2);
  if (mode === 'off') inspector!.dispose();
  if (mode === 'following') {
    inspector!.follow(
      listeners(bus, Tick).hearing.find((each) => each.owner instanceof Soldier)!.owner,
    );
  }
  run(steps / 2);
  const start = performance.now();
  run(steps);
  return (performance.now() - start) / steps;
}
