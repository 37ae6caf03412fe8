import { readFileSync } from 'node:fs';
import { Tick } from 'knell';
import { advance, spy } from 'knell/testing';
import { expect, test } from 'vitest';
import { RULES_VERSION, SavedBattle } from '../../game/recordings/saved-battle.js';
import { Strike } from '../../game/simulation/events.js';
import type { Hero } from '../../game/simulation/player/hero.js';
import { Steer } from '../../game/simulation/player/input.js';
import { HeroSpawned } from '../../game/simulation/player/state-events.js';
import { InputEmitter } from '../../game/ui/input-emitter.js';
import { playBack } from './history.js';
import { battle, blind, play } from './players.js';

const SETTINGS = { seed: 4, characters: 100 };
const short = play(blind, SETTINGS, 5).recording.text();

test('the battle that was saved under these rules still plays the same', () => {
  const saved = new SavedBattle(readFileSync(`tests/game/saved/version-${RULES_VERSION}.jsonl`));
  const advice =
    'The rules have changed, and the battles that players have saved would play wrongly. Raise ' +
    'RULES_VERSION in game/recordings/saved-battle.ts, then run: npx tsx tests/game/save-battle.ts';
  const { ticks, divergence } = playBack(saved);
  expect(ticks).toBeGreaterThan(3000);
  if (divergence) throw new Error(`It differs at tick ${divergence}. ${advice}`);
});

test('a Math.random() in a blow is caught at the tick of that blow', () => {
  const { world, playback } = new SavedBattle(short).startHeadless();
  let planted: number | undefined;
  world.bus.on(Strike, ({ target }) => {
    if (playback.position < 150 || planted) return;
    planted = playback.position;
    world.bus.emit(new Strike({ target, source: target, cause: 'fire', amount: Math.random() }));
  });
  while (playback.step(world.bus));
  expect([planted! >= 150, playback.divergence]).toEqual([true, planted]);
});

test('a Math.random() that only nudges someone is caught within three ticks', () => {
  const { world, playback } = new SavedBattle(short).startHeadless();
  const hero = world.bus.retained(HeroSpawned)!.value as Hero;
  world.bus.on(Tick, () => playback.position === 100 && (hero.x += (1 + Math.random()) / 1e6));
  while (playback.step(world.bus));
  expect(playback.divergence).toBeOneOf([101, 102, 103]);
});

test.each([
  ['"seed":4', '"seed":"<img>"', 'is no battle: seed must be a whole number'],
  ['"characters":100', '"characters":1e9', 'is no battle: characters must be a whole number'],
  [/"meta":{.*?}/, '"meta":null', 'is no battle: seed must be'],
  [/"game":\d+/, '"game":0', 'Its game version is 0'],
  ['"Steer",[0,1]', '"Steer",[0,"up"]', /line \d+.*Steer.*not a number/],
  ['"Steer",[0,1]', '"Steer",[0,1e300]', 'too high'],
  ['"spell":"freeze"', '"spell":"constructor"', 'no such spell'],
  [/"Cast",{.*}/, '"Choose",{"upgrade":"toString"}', 'no such upgrade'],
  [/\[16\.\d+\]/, '[1e9]', 'Tick 1 of this recording is not a sixtieth'],
])('a file with %s as %s is refused as it is opened', (from, to, message) => {
  expect(() => new SavedBattle(short.replace(from, to))).toThrow(message);
});

test('a turn of the stick that has to wait is not lost, and a stop never waits', () => {
  const { bus, world } = battle(SETTINGS);
  const inputEmitter = new InputEmitter(world, { stopped: false });
  const steers = spy(bus, Steer);
  for (const x of [10, 20, 30, 40]) inputEmitter.steer('stick', { x, y: 0 });
  advance(bus, 70);
  inputEmitter.update();
  inputEmitter.steer('stick', { x: 0, y: 0 });
  expect(steers.events.map(({ direction }) => direction.x)).toEqual([10, 20, 40, 0]);
});
