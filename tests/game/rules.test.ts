import { assertNoLeaks } from 'knell/testing';
import { expect, test } from 'vitest';
import { Sheep } from '../../game/simulation/characters/sheep.js';
import {
  Archer,
  Healer,
  Paladin,
  Trebuchet,
} from '../../game/simulation/characters/soldier-kinds.js';
import { StatusEffect } from '../../game/simulation/characters/status-effect.js';
import { type ReadonlyCharacter, Spawned } from '../../game/simulation/events.js';
import { Cast } from '../../game/simulation/player/input.js';
import {
  AutopilotChanged,
  WaveCleared,
  WaveStarted,
} from '../../game/simulation/player/state-events.js';
import { SpatialGrid } from '../../game/simulation/world/spatial-grid.js';
import { HERE, setUp } from './set-up.js';

test('the world buries every kind alike, after a delay', () => {
  const { world, pass, kill } = setUp();
  const troops = [Paladin, Archer, Healer, Trebuchet].map((Kind) => new Kind(world, 'red', HERE));
  const all = [...troops, new Sheep(world, HERE)].map((each) => world.add(each));
  all.forEach(kill);
  pass(1);
  expect(all.filter((each) => each.alive || each.destroyed)).toEqual([]);
  pass(0.5);
  expect(all.every((each) => each.destroyed)).toBe(true);
});

test("a paladin's armour softens a blow, and its shield blocks some", () => {
  const { world } = setUp();
  const paladin = world.add(new Paladin(world, 'red', HERE));
  const blows = Array.from({ length: 40 }, () => paladin.strike(paladin, 'blade', 5));
  const landed = blows.filter(Boolean).length;
  expect(landed).toBeGreaterThan(15);
  expect(landed).toBeLessThan(40);
  expect(paladin.health.current).toBe(110 - landed * 2);
});

test('a frozen character stands still until it thaws', () => {
  const { world, pass } = setUp();
  const archer = world.add(new Archer(world, 'red', { x: 10, y: 10 }));
  StatusEffect.apply(archer, 'frozen', archer);
  pass(3);
  expect(archer.x).toBe(10);
  pass(1);
  expect(archer.x).toBeGreaterThan(10);
});

test('poison wears off, and takes its subscription and its timers with it', () => {
  const { bus, world, pass } = setUp();
  const sheep = world.add(new Sheep(world, HERE));
  sheep.health.heal(4);
  assertNoLeaks(bus, () => {
    StatusEffect.apply(sheep, 'poisoned', sheep);
    pass(5);
  });
  expect(sheep.health.current).toBeLessThan(24);
  expect(sheep.alive).toBe(true);
});

test('an attacker picks a new enemy when its own dies', () => {
  const { world, pass, kill } = setUp();
  world.add(new Paladin(world, 'blue', HERE));
  const [near, far] = [20, 90].map((x) => new Trebuchet(world, 'red', { x: 320 + x, y: 300 }));
  for (const each of [near!, far!]) world.add(each).actionBag.disable();
  pass(1);
  expect(far!.health.current).toBe(150);
  expect(near!.health.current).toBeLessThan(150);
  kill(near!);
  pass(2);
  expect(far!.health.current).toBeLessThan(150);
});

test('the autopilot yields to any input, and comes back when the player is idle', () => {
  const { bus, pass, start } = setUp();
  const states: boolean[] = [];
  start();
  bus.on(AutopilotChanged, ({ value }) => states.push(value), { replay: true });
  bus.emit(new Cast({ spell: 'freeze' }));
  pass(7);
  expect(states).toEqual([true, false]);
  pass(1.5);
  expect(states).toEqual([true, false, true]);
});

test('the next wave comes when the warlords of the last are dead', () => {
  const { bus, pass, kill, start } = setUp();
  const log: string[] = [];
  const warlords: ReadonlyCharacter[] = [];
  start();
  bus.on(Spawned, ({ target }) => target.kind === 'warlord' && warlords.push(target));
  bus.on(WaveStarted, ({ value }) => log.push(`start ${value}`));
  bus.on(WaveCleared, ({ value }) => log.push(`clear ${value}`));
  pass(4);
  warlords.forEach(kill);
  pass(4);
  expect([log, warlords.length]).toEqual([['start 1', 'clear 1', 'start 2'], 3]);
});

test('the grid finds the nearest thing that a search of all would', () => {
  const { random } = setUp().world;
  const place = () => ({ x: random.between(0, 900), y: random.between(0, 500) });
  const things = Array.from({ length: 60 }, place);
  const grid = new SpatialGrid({ width: 900, height: 500 });
  for (const thing of things) grid.add(thing);
  for (const from of Array.from({ length: 200 }, place)) {
    const away = ({ x, y }: typeof from) => Math.hypot(x - from.x, y - from.y);
    const inRange = things.filter((thing) => away(thing) <= 90).sort((a, b) => away(a) - away(b));
    expect(grid.nearest(from, 90, () => true)).toBe(inRange[0]);
  }
});
