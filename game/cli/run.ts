import { readFileSync, statSync } from 'node:fs';
import { EventBus } from 'knell';
import type { Playback } from 'knell/recording';
import { assertFileSize, SavedBattle } from '../recordings/saved-battle.js';
import { startBattle, step } from '../simulation/battle.js';
import type { Settings } from '../simulation/settings.js';
import { World } from '../simulation/world/world.js';
import { exitWithError, type Flags, MAX_FRAMES, wasFlagGiven } from './flags.js';

/** A battle to profile. Of its `steps`, the `frames` that follow the `warmup` are measured. */
export interface ProfileRun {
  readonly settings: Settings;
  readonly world: World;
  readonly warmup: number;
  readonly frames: number;
  readonly steps: number;
  readonly playback?: Playback;
  step(): void;
}

export function createNewRun({ seed, characters, warmup, frames }: Flags): ProfileRun {
  const settings = { seed, characters };
  const world = new World(new EventBus(), settings);
  startBattle(world, settings);
  return { settings, world, warmup, frames, steps: warmup + frames, step: () => step(world.bus) };
}

function readSavedBattle(path: string): SavedBattle {
  try {
    assertFileSize(statSync(path).size);
    return new SavedBattle(readFileSync(path));
  } catch (error) {
    return exitWithError(`could not open ${path}. ${(error as Error).message}`);
  }
}

/** All of it is played and checked, whichever part is measured. */
export function createRecordedRun(path: string, flags: Flags): ProfileRun {
  const battle = readSavedBattle(path);
  const { settings, ticks, incomplete } = battle;
  if (incomplete) console.error(incomplete);
  const warmup = wasFlagGiven('warmup') ? flags.warmup : 0;
  const frames = Math.min(wasFlagGiven('frames') ? flags.frames : MAX_FRAMES, ticks - warmup);
  if (frames < 1) exitWithError(`${path} has ${ticks} ticks, which leaves none to measure.`);
  const { world, playback } = battle.startHeadless();
  const playStep = (): unknown => playback.step(world.bus);
  return { settings, world, warmup, frames, steps: ticks, playback, step: playStep };
}
