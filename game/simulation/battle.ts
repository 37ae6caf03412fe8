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

/**
 * Adds the armies, the hero and the game rules to an empty world. Destroying the world ends them
 * all.
 */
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
    // Drop the queued events. Otherwise a chain of explosions would continue in the next battle.
    bus.discard();
  });
}

const tick = new Tick(STEP_MS);

/** Advances a battle by one fixed step. Use it where there is no Pixi ticker, as in Node. */
export function step(bus: EventBus): void {
  bus.emit(tick);
  bus.flush();
}
