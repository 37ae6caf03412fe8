import { expect, test, vi } from 'vitest';
import { Died } from '../../game/simulation/events.js';
import { Cast, Steer } from '../../game/simulation/player/input.js';
import { DEFAULT_SETTINGS } from '../../game/simulation/settings.js';
import { setUp } from './set-up.js';

test('a fireball and its chain mostly kill over a hundred within a second', () => {
  const tolls = [1, 2, 3, 4, 5].map((seed) => {
    const { bus, pass, start } = setUp(DEFAULT_SETTINGS.characters, seed);
    const kills = vi.fn();
    start();
    bus.emit(new Steer({ direction: { x: 0, y: 0 } }));
    pass(2.5);
    bus.on(Died, kills, { filter: ({ strike }) => strike.source.kind === 'hero' });
    bus.emit(new Cast({ spell: 'fireball' }));
    pass(1);
    return kills.mock.calls.length;
  });
  expect(tolls.filter((toll) => toll > 100).length).toBeGreaterThanOrEqual(3);
});
