import { readFileSync, statSync } from 'node:fs';
import { EventBus } from 'knell';
import type { Playback } from 'knell/recording';
import { checkSize, SavedBattle } from '../recordings/saved-battle.js';
import { startBattle, step } from '../simulation/battle.js';
import type { Settings } from '../simulation/settings.js';
import { World } from '../simulation/world/world.js';
import { fail, type Flags, isGiven, MAX_FRAMES } from './flags.js';

/** A battle to profile. Of its `steps`, the `frames` that follow the `warmup` are measured. */
export interface Run {
  readonly settings: Settings;
  readonly world: World;
  readonly warmup: number;
  readonly frames: number;
  readonly steps: number;
  readonly playback?: Playback;
  step(): void;
}

export function newBattle({ seed, characters, warmup, frames }: Flags): Run {
  const settings = { seed, characters };
  const world = new World(new EventBus(), settings);
  startBattle(world, settings);
  return { settings, world, warmup, frames, steps: warmup + frames, step: () => step(world.bus) };
}

function read(path: string): SavedBattle {
  try {
    checkSize(statSync(path).size);
    return new SavedBattle(readFileSync(path));
  } catch (error) {
    return fail(`could not open ${path}. ${(error as Error).message}`);
  }
}

/** All of it is played and checked, whichever part is measured. */
export function savedBattle(path: string, flags: Flags): Run {
  const battle = read(path);
  const { settings, ticks, incomplete } = battle;
  if (incomplete) console.error(incomplete);
  const warmup = isGiven('warmup') ? flags.warmup : 0;
  const frames = Math.min(isGiven('frames') ? flags.frames : MAX_FRAMES, ticks - warmup);
  if (frames < 1) fail(`${path} has ${ticks} ticks, which leaves none to measure.`);
  const { world, playback } = battle.stage();
  const play = (): unknown => playback.step(world.bus);
  return { settings, world, warmup, frames, steps: ticks, playback, step: play };
}
