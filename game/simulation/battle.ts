import { type EventBus, Tick } from 'knell';
import { Autopilot } from './player/autopilot.js';
import { Hero } from './player/hero.js';
import { Score } from './player/score.js';
import { HeroSpawned, StateEvent } from './player/state-events.js';
import { UpgradeOffers } from './player/upgrade-offers.js';
import { startWaves } from './player/waves.js';
import { type Settings, STEP_MS } from './settings.js';
import { AreaEffectResolver } from './world/area-effects.js';
import { Spawner } from './world/spawner.js';
import type { World } from './world/world.js';

/** Fills an empty world with its armies, its hero and its rules. All of them end with it. */
export function startBattle(world: World, { characters }: Settings): void {
  const { bus, field } = world;
  new AreaEffectResolver(world);
  new Spawner(world, characters);
  const x = field.xBehindFront('blue', field.width / 2, 120);
  const hero = world.add(new Hero(world, { x, y: field.height / 2 }));
  bus.retain(new HeroSpawned({ value: hero }));
  const upgradeOffers = new UpgradeOffers(hero);
  new Score(hero, characters);
  new Autopilot(hero, upgradeOffers);
  startWaves(hero);
  world.subscriptions.add(() => {
    bus.release(StateEvent);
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
