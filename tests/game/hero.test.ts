import { expect, test, vi } from 'vitest';
import { trackDangerZones } from '../../game/simulation/characters/danger-zones.js';
import { Trebuchet } from '../../game/simulation/characters/soldier-kinds.js';
import { StatusEffect } from '../../game/simulation/characters/status-effect.js';
import { Warlord } from '../../game/simulation/characters/warlord.js';
import { Dodged, Explosion } from '../../game/simulation/events.js';
import { Hero } from '../../game/simulation/player/hero.js';
import { Choose, Steer } from '../../game/simulation/player/input.js';
import {
  LevelReached,
  type Upgrade,
  UpgradesOffered,
} from '../../game/simulation/player/state-events.js';
import { UpgradeOffers } from '../../game/simulation/player/upgrade-offers.js';
import { UPGRADES } from '../../game/simulation/player/upgrades.js';
import { AreaEffectResolver } from '../../game/simulation/world/area-effects.js';
import { HERE, setUp } from './set-up.js';

/** A hero alone, who can be given company. */
function alone() {
  const scene = setUp();
  const { bus, world } = scene;
  new AreaEffectResolver(world);
  const hero = world.add(new Hero(world, HERE));
  const beside = (x: number) => ({ x: HERE.x + x, y: HERE.y });
  return {
    ...scene,
    hero,
    steer: (x: number, y: number) => bus.emit(new Steer({ direction: { x, y } })),
    warlord: () => world.add(new Warlord(world, beside(200), hero, 1)),
    /** It has 150 health, and does nothing. */
    dummy(x: number) {
      const dummy = world.add(new Trebuchet(world, 'red', beside(x)));
      dummy.actionBag.disable();
      return dummy;
    },
  };
}

test.each([
  ['walks on', [0, 1], 700, 0],
  ['stops', [0, 0], 700, 0],
  ['turns aside', [-1, 0], 900, 1],
] as const)("a hero who sees a warlord's ring and %s", (_, [x, y], health, dodges) => {
  const { bus, hero, pass, steer, warlord } = alone();
  const dodged = vi.fn();
  const zones = trackDangerZones(bus.bag().on(Dodged, dodged));
  steer(0, 1);
  warlord();
  pass(0.25);
  expect([zones.size, hero.health.current]).toEqual([1, 900]);
  steer(x, y);
  pass(1);
  expect([zones.size, hero.health.current, dodged.mock.calls.length]).toEqual([0, health, dodges]);
});

test("a freeze holds a warlord's blow, and its death ends it", () => {
  const { bus, hero, pass, kill, warlord } = alone();
  const zones = trackDangerZones(bus.bag());
  const enemy = warlord();
  pass(0.5);
  StatusEffect.apply(enemy, 'frozen', hero);
  pass(3);
  expect([...zones]).toMatchObject([{ paused: true, progress: expect.closeTo(0.5, 1) }]);
  kill(enemy);
  pass(3);
  expect([zones.size, hero.health.current]).toEqual([0, 900]);
});

test('each level offers three upgrades, one level at a time, and only those can be chosen', () => {
  const { bus, hero } = alone();
  new UpgradeOffers(hero);
  const offer = () => bus.retained(UpgradesOffered)!.upgrades;
  bus.emit(new LevelReached({ value: 2 }));
  bus.emit(new LevelReached({ value: 3 }));
  const absent = (Object.keys(UPGRADES) as Upgrade[]).find((each) => !offer().includes(each))!;
  bus.emit(new Choose({ upgrade: absent }));
  expect([new Set(offer()).size, hero.ranks]).toEqual([3, {}]);

  const [upgrade, size] = [offer()[1]!, hero.aliveBag.size];
  bus.emit(new Choose({ upgrade }));
  expect([hero.ranks, hero.aliveBag.size, offer().length]).toEqual([{ [upgrade]: 1 }, size + 1, 3]);
  bus.emit(new Choose({ upgrade: offer()[0]! }));
  expect(offer()).toEqual([]);
});

/** For each upgrade, a scene that measures it, and the measure at ranks 0, 1 and 2. */
const TRIALS: Record<Upgrade, [(scene: ReturnType<typeof alone>) => number, number[]]> = {
  lifeSteal: [
    ({ hero, dummy }) => (hero.strike(dummy(200), 'blade', 1), hero.health.current),
    [900, 903, 906],
  ],
  thorns: [
    ({ hero, dummy }) => {
      const enemy = dummy(200);
      enemy.strike(hero, 'boulder', 20);
      return enemy.health.current;
    },
    [150, 110, 70],
  ],
  volatile: [
    ({ bus, hero, warlord }) => {
      let links = -1;
      bus.on(Explosion, (explosion) => (links = explosion.maxChainLength));
      hero.strike(warlord(), 'blade', 1e6);
      bus.flush();
      return links;
    },
    [-1, 0, 1],
  ],
  shatter: [
    ({ hero, dummy }) => {
      const enemy = dummy(200);
      hero.strike(enemy, 'blade', 10);
      StatusEffect.apply(enemy, 'frozen', hero);
      hero.strike(enemy, 'blade', 10);
      return enemy.health.current;
    },
    [130, 120, 110],
  ],
  echo: [
    ({ bus, hero, pass }) => {
      let explosions = 0;
      bus.on(Explosion, () => explosions++);
      hero.cast('fireball');
      pass(2);
      return explosions;
    },
    [1, 2, 3],
  ],
  bravado: [
    ({ bus, hero }) => {
      hero.cast('fireball');
      bus.emit(new Dodged({ target: hero }));
      return hero.health.current + hero.charge('fireball');
    },
    [900, 916, 931],
  ],
  whirlwind: [
    ({ dummy, pass }) => {
      const [, behind] = [dummy(30), dummy(-80)];
      pass(0.1);
      return behind.health.current;
    },
    [150, 130, 110],
  ],
  ward: [
    ({ hero, pass }) => {
      for (let blow = 0; blow < 3; blow++) {
        hero.strike(hero, 'slam', 100);
        pass(11);
      }
      return hero.health.current;
    },
    [600, 800, 900],
  ],
  haste: [
    ({ hero, pass, steer }) => (steer(1, 0), pass(1), Math.round(hero.x - HERE.x)),
    [190, 228, 266],
  ],
};

test.each(Object.keys(UPGRADES) as Upgrade[])('%s works, and more at a higher rank', (upgrade) => {
  const [measure, expected] = TRIALS[upgrade];
  const measures = [0, 1, 2].map((rank) => {
    const scene = alone();
    scene.hero.ranks = { [upgrade]: rank };
    for (let taken = 0; taken < rank; taken++) scene.hero.aliveBag.attach(UPGRADES[upgrade]);
    return measure(scene);
  });
  expect(measures).toEqual(expected);
});
