/** Scripted players. As a person does, they watch the battle and send only `Input`. */
import { EventBus } from 'knell';
import { recordBattle } from '../../game/recordings/saved-battle.js';
import { startBattle, step } from '../../game/simulation/battle.js';
import { trackDangerZones } from '../../game/simulation/characters/danger-zones.js';
import { type ReadonlyCharacter, Spawned } from '../../game/simulation/events.js';
import { distance, vectorTo, ZERO_VECTOR } from '../../game/simulation/geometry.js';
import { safestDirection } from '../../game/simulation/player/dodging.js';
import { Cast, Choose, Steer } from '../../game/simulation/player/input.js';
import {
  HeroSpawned,
  UpgradesOffered,
  WaveStarted,
} from '../../game/simulation/player/state-events.js';
import type { Settings } from '../../game/simulation/settings.js';
import { World } from '../../game/simulation/world/world.js';

/** Returns what it does at each look, of which there are five a second. */
type Player = (world: World, hero: ReadonlyCharacter) => (look: number) => void;

/** Both players take the first upgrade and cast all that they can, so they differ only in walking. */
function mash(bus: EventBus) {
  const upgrade = bus.retained(UpgradesOffered)?.upgrades[0];
  if (upgrade) bus.emit(new Choose({ upgrade }));
  bus.emit(new Cast({ spell: 'fireball' }));
  bus.emit(new Cast({ spell: 'freeze' }));
}

const SQUARE = [
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
];

/** Walks in a square, whatever happens. */
export const blind: Player =
  ({ bus }) =>
  (look) => {
    bus.emit(new Steer({ direction: SQUARE[Math.floor(look / 8) % 4]! }));
    mash(bus);
  };

/** Goes for a warlord, falls back when hurt, and sees each ring a quarter of a second late. */
export const careful: Player = ({ bus, field }, hero) => {
  const zones = trackDangerZones(bus.bag());
  const warlords: ReadonlyCharacter[] = [];
  bus.on(Spawned, ({ target }) => target.kind === 'warlord' && warlords.push(target));
  return () => {
    const [enemy] = warlords
      .filter(({ alive }) => alive)
      .sort((a, b) => distance(hero, a) - distance(hero, b));
    const home = { x: field.xBehindFront('blue', hero.x, 120), y: field.height / 2 };
    const goal = enemy && hero.health.current > 500 ? enemy : home;
    const preferred = distance(hero, goal) > 70 ? vectorTo(goal, hero) : ZERO_VECTOR;
    const seen = [...zones].filter(({ progress }) => progress > 0.25);
    bus.emit(new Steer({ direction: safestDirection(hero, preferred, seen, field) }));
    mash(bus);
  };
};

export function battle(settings: Settings) {
  const bus = new EventBus();
  const world = new World(bus, settings);
  startBattle(world, settings);
  return { bus, world, hero: bus.retained(HeroSpawned)!.value };
}

/** Plays until the hero dies or the time is up. */
export function play(player: Player, settings: Settings, seconds: number) {
  const { bus, world, hero } = battle(settings);
  const recording = recordBattle(bus, settings);
  const act = player(world, hero);
  let steps = 0;
  for (; hero.alive && steps < seconds * 60; steps++) {
    if (steps % 12 === 0) act(steps / 12);
    step(bus);
  }
  return { seconds: steps / 60, wave: bus.retained(WaveStarted)?.value ?? 0, bus, recording };
}
