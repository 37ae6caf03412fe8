import { readFileSync, statSync } from 'node:fs';
import { EventBus } from 'knell';
import type { Playback } from 'knell/recording';
import { assertFileSize, SavedBattle } from '../recordings/saved-battle.js';
import { startBattle, step } from '../simulation/battle.js';
import type { Settings } from '../simulation/settings.js';
import { World } from '../simulation/world/world.js';
import { exitWithError, type Flags, MAX_FRAMES, wasFlagGiven } from './flags.js';

/** A battle that is ready to be profiled. */
export interface ProfileRun {
  readonly settings: Settings;
  readonly world: World;
  /** The number of steps to run before measuring. */
  readonly warmup: number;
  /** The number of steps to measure. */
  readonly frames: number;
  /** The total number of steps. For a recording, it can be more than `warmup + frames`. */
  readonly steps: number;
  readonly playback?: Playback;
  step(): void;
}

/** Starts a new battle, which the autopilot plays. */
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

/**
 * Starts a saved battle. The whole recording is played and checked, even if the flags select only a
 * part of it to measure.
 */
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
