/** Added to the arena's own page, so that a test can see into a battle and hurry it along. */
import { eventName, Tick } from 'knell';
import { audit } from 'knell/audit';
import { advance } from 'knell/testing';
import { Container, Ticker } from 'pixi.js';
import { started } from '../../game/main.js';
import type { Character } from '../../game/simulation/characters/character.js';
import { Warlord } from '../../game/simulation/characters/warlord.js';
import { Strike } from '../../game/simulation/events.js';
import type { Hero } from '../../game/simulation/player/hero.js';
import { Choose, Input } from '../../game/simulation/player/input.js';
import {
  HeroSpawned,
  LevelReached,
  UpgradesOffered,
  WaveStarted,
} from '../../game/simulation/player/state-events.js';
import { watchHistory } from '../game/history.js';

// The arena is still waiting for Pixi, so this audit sees everything that the arena starts.
const earlyAudit =
  'isAudited' in window ? audit({ stage: new Container(), ticker: new Ticker() }) : undefined;

const kill = (target: Character) =>
  target.health.damage(new Strike({ target, source: target, cause: 'fire', amount: 1e6 }));

async function probe() {
  const arena = (await started)!;
  const { bus } = arena;
  if (earlyAudit) audit(arena.app);
  let ticks = 0;
  let inputs: { tick: number; name: string; json: string }[] = [];
  const watching = bus.bag();
  let history = watchHistory(watching);
  bus.on(Tick, () => ticks++);
  bus.on(Input, (input) => {
    const name = eventName(input.constructor);
    inputs.push({ tick: ticks, name, json: JSON.stringify(input) });
  });
  bus.on(HeroSpawned, () => {
    watching.clear();
    [ticks, inputs, history] = [0, [], watchHistory(watching)];
  });
  const hero = () => bus.retained(HeroSpawned)!.value as Hero;
  return {
    hero,
    followed: () => arena.profilerPanel.overlay.followed as Character,
    findings: () => earlyAudit!.findings.map(({ message }) => message),
    ticks: () => ticks,
    live: () => bus.listenerCount(),
    round: () => ({ settings: arena.settings, ticks, inputs, history: history() }),
    pass: (ms: number) => advance(bus, ms),
    levelUp: () => bus.emit(new LevelReached({ value: 2 })),
    /** Takes the first upgrade on offer, and returns its name. */
    chooseUpgrade() {
      const upgrade = bus.retained(UpgradesOffered)!.upgrades[0]!;
      bus.emit(new Choose({ upgrade }));
      return upgrade;
    },
    reachWave: (value: number) => bus.retain(new WaveStarted({ value })),
    /** Adds a warlord that does nothing, far outside the view. */
    addIdleWarlord() {
      const { world } = hero();
      const warlord = world.add(new Warlord(world, { x: 0, y: 5000 }, hero(), 1));
      warlord.actionBag.disable();
      return warlord;
    },
    /** Moves the hero to a position given as fractions of the field's width and height. */
    moveHero(x: number, y: number) {
      const { width, height } = hero().world.field;
      Object.assign(hero(), { x: x * width, y: y * height });
    },
    kill,
    killHero: () => kill(hero()),
    /** So that no death or level comes unasked. */
    makePeace: () => void bus.on(Strike, (strike) => strike.cancel(), { priority: 9 }),
  };
}

export type Probe = Awaited<ReturnType<typeof probe>>;
void probe().then((made) => Object.assign(window, { probe: made }));
