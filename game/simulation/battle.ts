import { type EventBus, Tick } from 'knell';
import { Autopilot } from './player/autopilot.js';
import { Choices } from './player/choices.js';
import { Hero } from './player/hero.js';
import { Score } from './player/score.js';
import { HeroArrived, Status } from './player/status.js';
import { sendWaves } from './player/waves.js';
import { type Settings, STEP_MS } from './settings.js';
import { Bursts } from './world/bursts.js';
import { Reinforcements } from './world/reinforcements.js';
import type { World } from './world/world.js';

/** Fills an empty world with its armies, its hero and its rules. All of them end with it. */
export function startBattle(world: World, { characters }: Settings): void {
  const { bus, field } = world;
  new Bursts(world);
  new Reinforcements(world, characters);
  const x = field.behindFront('blue', field.width / 2, 120);
  const hero = world.add(new Hero(world, { x, y: field.height / 2 }));
  bus.retain(new HeroArrived({ value: hero }));
  const choices = new Choices(hero);
  new Score(hero, characters);
  new Autopilot(hero, choices);
  sendWaves(hero);
  world.subscriptions.add(() => {
    bus.release(Status);
    // Or a chain of explosions would go on in the next battle.
    bus.discard();
  });
}

const tick = new Tick(STEP_MS);

/** One step without a ticker. */
export function step(bus: EventBus): void {
  bus.emit(tick);
  bus.flush();
}
