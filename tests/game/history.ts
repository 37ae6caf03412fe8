/** It runs in any engine, so it uses nothing of Node. */
import type { SubscriptionBag } from 'knell';
import type { SavedBattle } from '../../game/recordings/saved-battle.js';
import { step } from '../../game/simulation/battle.js';
import { Hurt } from '../../game/simulation/events.js';
import { battle } from './players.js';

/** Sums up every bit of who is hurt, where and by how much, in order. Returns a reader of the sum. */
export function watchHistory(bag: SubscriptionBag): () => string {
  const numbers = new Float64Array(4);
  const bytes = new Uint8Array(numbers.buffer);
  let [blows, hash] = [0, 0];
  bag.on(Hurt, ({ target: { x, y, health }, strike }) => {
    numbers.set([x, y, health.current, strike.amount]);
    for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
    blows++;
  });
  return () => `${blows} blows, ${(hash >>> 0).toString(16)}`;
}

export function historyOf(seed: number, steps: number): string {
  const { bus } = battle({ seed, characters: 200 });
  const read = watchHistory(bus.bag());
  for (let i = 0; i < steps; i++) step(bus);
  return read();
}

export function playBack(saved: SavedBattle) {
  const { world, playback } = saved.startHeadless();
  const read = watchHistory(world.subscriptions);
  while (playback.step(world.bus));
  return { ticks: playback.position, divergence: playback.divergence, history: read() };
}
