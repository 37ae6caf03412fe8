import { EventBus } from 'knell';
import { recordBattle, SavedBattle } from '../../../game/recordings/saved-battle.js';
import { startBattle, step } from '../../../game/simulation/battle.js';
import { Cast, Steer } from '../../../game/simulation/player/input.js';
import type { Settings } from '../../../game/simulation/settings.js';
import { World } from '../../../game/simulation/world/world.js';

function newBattle(settings: Settings): EventBus {
  const bus = new EventBus();
  startBattle(new World(bus, settings), settings);
  return bus;
}

/** A busy player: four turns a second, and a spell every two. */
function play(bus: EventBus, tick: number): void {
  const way = { x: (tick % 7) / 3 - 1, y: (tick % 11) / 5 - 1 };
  if (tick % 15 === 0) bus.emit(new Steer({ direction: way }));
  if (tick % 120 === 0) bus.emit(new Cast({ spell: 'fireball' }));
}

/**
 * The mean ms of a step, bare and recorded. Twin battles take each step in turn, and swap the
 * recording, so that neither a battle's course nor its place in memory favours one figure.
 */
export function stepCosts(_: unknown, characters: number): number[] {
  const settings = { seed: 1, characters };
  const twins = [newBattle(settings), newBattle(settings)];
  const totals = [0, 0];
  const [TURNS, WARMUP, STEPS] = [14, 2, 200];
  for (let turn = 0; turn < TURNS; turn++) {
    const recorded = twins[turn % 2]!;
    const recording = recordBattle(recorded, settings);
    for (let tick = 0; tick < STEPS; tick++) {
      for (const bus of twins.reverse()) {
        const began = performance.now();
        play(bus, tick);
        step(bus);
        if (turn >= WARMUP) totals[Number(bus === recorded)]! += performance.now() - began;
      }
    }
    recording.dispose();
  }
  return totals.map((total) => total / ((TURNS - WARMUP) * STEPS));
}

/** The bytes of ten minutes, which must play back the same. The crowd does not change the size. */
export function tenMinutes(): number {
  const settings = { seed: 1, characters: 100 };
  const bus = newBattle(settings);
  const recording = recordBattle(bus, settings);
  for (let tick = 0; tick < 36_000; tick++) {
    play(bus, tick);
    step(bus);
  }
  const text = recording.text();
  const { world, playback } = new SavedBattle(text).startHeadless();
  while (playback.step(world.bus));
  if (playback.incomplete) throw new Error(playback.incomplete);
  if (playback.divergence) throw new Error(`Playback diverged at tick ${playback.divergence}.`);
  return text.length;
}
