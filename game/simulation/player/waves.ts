import { all, script, sleep, until } from 'knell/time';
import { Warlord } from '../characters/warlord.js';
import { Died } from '../events.js';
import { along } from '../geometry.js';
import type { Hero } from './hero.js';
import { WaveCleared, WaveStarted } from './status.js';

const BREAK_MS = 3000;

/** Sends ever more warlords after the hero, for as long as the hero lives. */
export function sendWaves(hero: Hero): void {
  script(hero.life, function* waves() {
    for (let wave = 1; ; wave++) {
      yield* sleep(BREAK_MS);
      const warlords = Array.from({ length: wave }, () => summon(hero, wave));
      hero.bus.retain(new WaveStarted({ value: wave }));
      yield* all(warlords.map((target) => until(Died, { target })));
      hero.bus.retain(new WaveCleared({ value: wave }));
    }
  });
}

function summon(hero: Hero, wave: number): Warlord {
  const { world } = hero;
  const { x, y } = along(hero, world.random.direction(), world.random.between(450, 750));
  return world.add(new Warlord(world, world.field.inside(x, y), hero, wave));
}
