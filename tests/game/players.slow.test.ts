import { expect, test } from 'vitest';
import { blind, careful, play } from './players.js';

const SEEDS = [1, 2, 3, 4, 5];
const LIMIT_SECONDS = 130;

/** A change to any rule reshuffles each battle, so one lucky or unlucky seed must not decide. */
function medians(player: typeof blind) {
  const rounds = SEEDS.map((seed) => play(player, { seed, characters: 500 }, LIMIT_SECONDS));
  const median = (figure: 'seconds' | 'wave') =>
    rounds.map((round) => round[figure]).sort((a, b) => a - b)[SEEDS.length >> 1]!;
  return { seconds: median('seconds'), wave: median('wave') };
}

test('a blind player dies early, and a careful one lasts far longer', () => {
  const [blindly, carefully] = [medians(blind), medians(careful)];
  expect(blindly.seconds).toBeLessThan(60);
  expect(blindly.wave).toBeLessThanOrEqual(4);
  expect(carefully.seconds).toBeGreaterThan(120);
  expect(carefully.wave).toBeGreaterThanOrEqual(blindly.wave * 2);
});
