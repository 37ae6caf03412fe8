import { all, script, sleep, until } from 'knell/time';
import { Warlord } from '../characters/warlord.js';
import { Died } from '../events.js';
import { pointInDirection } from '../geometry.js';
import type { Hero } from './hero.js';
import { WaveCleared, WaveStarted } from './state-events.js';

const DELAY_BEFORE_WAVE_MS = 3000;

/**
 * Sends waves of warlords until the hero dies. Each wave has one more warlord than the previous
 * wave, and starts shortly after all the warlords of that wave have died.
 */
export function startWaves(hero: Hero): void {
  script(hero.aliveBag, function* waves() {
    for (let wave = 1; ; wave++) {
      yield* sleep(DELAY_BEFORE_WAVE_MS);
      const warlords = Array.from({ length: wave }, () => spawnWarlord(hero, wave));
      hero.bus.retain(new WaveStarted({ value: wave }));
      yield* all(warlords.map((target) => until(Died, { target })));
      hero.bus.retain(new WaveCleared({ value: wave }));
    }
  });
}

/** Adds a warlord at a random position some distance away from the hero. */
function spawnWarlord(hero: Hero, wave: number): Warlord {
  const { world } = hero;
  const { x, y } = pointInDirection(hero, world.random.direction(), world.random.between(450, 750));
  return world.add(new Warlord(world, world.field.clampPoint(x, y), hero, wave));
}
