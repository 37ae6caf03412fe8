import { EntityDestroyed } from 'knell';
import { expect, test } from 'vitest';
import { step } from '../../game/simulation/battle.js';
import { Character } from '../../game/simulation/characters/character.js';
import { collectGarbage } from '../support/memory.js';
import { battle } from './players.js';

test('a long battle keeps only a few of its buried in memory, and the buried keep none', async () => {
  const { bus, world } = battle({ seed: 1, characters: 500 });
  // Corpses that keep corpses take minutes to pile up. With half of them held, that shows at once.
  const held: object[] = [];
  const others: WeakRef<object>[] = [];
  bus.on(EntityDestroyed, ({ target }) => {
    if (!(target instanceof Character)) return;
    if (held.length > others.length) others.push(new WeakRef(target));
    else held.push(target);
  });
  for (let i = 0; i < 12_000; i++) step(bus);
  await collectGarbage();
  expect([world.destroyed, held.length > 3000]).toEqual([false, true]);
  // The living remember a few: who poisoned them, say.
  expect(others.filter((each) => each.deref()).length).toBeLessThan(30);
});
