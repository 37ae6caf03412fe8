import { EventBus, Tick } from 'knell';
import { Codec } from 'knell/codec';
import { Playback, startRecording } from 'knell/recording';
import { startBattle, step } from '../../../game/simulation/battle.js';
import { Died, Hurt, Spawned, Strike } from '../../../game/simulation/events.js';
import { Cast, Steer } from '../../../game/simulation/player/input.js';
import { STEP_MS } from '../../../game/simulation/settings.js';
import { World } from '../../../game/simulation/world/world.js';

const options = {
  codec: new Codec({ events: [Steer, Cast] }),
  check: [Spawned, Strike, Hurt, Died],
};

function newBattle(characters: number): EventBus {
  const settings = { seed: 1, characters };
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
  const twins = [newBattle(characters), newBattle(characters)];
  const totals = [0, 0];
  const [TURNS, WARMUP, STEPS] = [14, 2, 200];
  for (let turn = 0; turn < TURNS; turn++) {
    const recorded = twins[turn % 2]!;
    const recording = startRecording(recorded, options);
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
export function tenMinutes(_: unknown, clock: 'fixed' | 'browser' | 'exact'): number {
  const bus = newBattle(100);
  const recording = startRecording(bus, options);
  // Frames come within a millisecond of when they are due. Browsers round that to a tenth.
  const exact = (tick: number): number => 5000 + tick * STEP_MS + Math.sin(tick * tick);
  const timeOf = clock === 'exact' ? exact : (tick: number) => Math.round(exact(tick) * 10) / 10;
  for (let tick = 0; tick < 36_000; tick++) {
    play(bus, tick);
    bus.emit(new Tick(clock === 'fixed' ? STEP_MS : timeOf(tick + 1) - timeOf(tick)));
    bus.flush();
  }
  const text = recording.text();
  const playback = new Playback(text, options);
  const again = newBattle(100);
  while (playback.step(again));
  if (playback.divergence) throw new Error(`Playback diverged at tick ${playback.divergence}.`);
  return text.length;
}
