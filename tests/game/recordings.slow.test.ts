import { expect, test } from 'vitest';
import { recordBattle, SavedBattle } from '../../game/recordings/saved-battle.js';
import { step } from '../../game/simulation/battle.js';
import { InputEmitter } from '../../game/ui/input-emitter.js';
import { playBack } from './history.js';
import { battle } from './players.js';

test('ten minutes of a stick that never rests and five casts a second are under 1 MB', () => {
  const settings = { seed: 1, characters: 20 };
  const { bus, world } = battle(settings);
  const recording = recordBattle(bus, settings);
  const inputEmitter = new InputEmitter(world, { stopped: false });
  for (let tick = 0; tick < 36_000; tick++) {
    for (const at of [tick, tick + 0.5]) {
      inputEmitter.steer('stick', { x: 40 * Math.cos(at / 9), y: 40 * Math.sin(at / 9) });
    }
    if (tick % 12 === 5)
      inputEmitter.cast('fireball', { x: 1000 + tick / 37, y: 1000 + tick / 41 });
    step(bus);
  }
  const text = recording.text();
  expect(text.length).toBeLessThan(1_000_000);
  expect(playBack(new SavedBattle(text))).toMatchObject({ ticks: 36_000, divergence: undefined });
});
