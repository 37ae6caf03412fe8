import { EntityDestroyed } from 'knell';
import { expect, test } from 'vitest';
import { step } from '../../game/simulation/battle.js';
import { Character } from '../../game/simulation/characters/character.js';
import { collectGarbage } from '../support/memory.js';
import { battle } from './players.js';

test('a long battle keeps only a few of its buried in memory', async () => {
  const { bus, world } = battle({ seed: 1, characters: 500 });
  const buried: WeakRef<object>[] = [];
  bus.on(EntityDestroyed, ({ target }) => {
    if (target instanceof Character) buried.push(new WeakRef(target));
  });
  for (let i = 0; i < 12_000; i++) step(bus);
  await collectGarbage();
  expect(buried.length).toBeGreaterThan(4000);
  // The living remember a few: who poisoned them, say.
  expect(buried.filter((each) => each.deref()).length).toBeLessThan(50);
  expect(world.destroyed).toBe(false);
});
