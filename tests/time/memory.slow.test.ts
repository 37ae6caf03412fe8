import { Entity, EventBus, type SubscriptionBag } from 'knell';
import { after, every, pause, script, sleep, wait } from 'knell/time';
import { expect, test } from 'vitest';
import { bytesKeptBy, FLAT_BYTES, isFreed } from '../support/memory.js';
import { stage } from './stage.js';

const idle = () => {};

test.each([
  ['has run to its end', 10, true],
  ['was ended', 5, false],
])('the handle and the promise of a script that %s keep no owner', async (_, ms, result) => {
  const { bus, tick } = stage();
  let handle!: ReturnType<typeof script>;
  const make = () => {
    const entity = new Entity(bus);
    handle = script(entity, function* () {
      yield* sleep(10);
    });
    void handle.finished;
    tick(ms);
    entity.destroy();
    return entity;
  };
  expect([await isFreed(make), await handle.finished]).toEqual([true, result]);
});

test('timers that end before their new scale applies are not kept, even with no tick', async () => {
  const { bag } = stage();
  const waiting = after(bag, 1000, idle);
  const kept = await bytesKeptBy(() => {
    for (let i = 0; i < 100_000; i++) {
      const child = bag.renew('timer');
      after(child, 100, idle);
      child.timeScale = 0.5;
    }
  });
  expect([kept < FLAT_BYTES, waiting.active]).toEqual([true, true]);
});

test('a scale that changes on every tick leaves nothing behind', async () => {
  const { bag, tick } = stage();
  const timer = every(bag.child(), 100, idle);
  const kept = await bytesKeptBy(() => {
    for (let i = 0; i < 200_000; i++) {
      bag.timeScale = 1 + i / 1e6;
      tick(16);
    }
  });
  expect([kept < FLAT_BYTES, timer.active]).toEqual([true, true]);
});

test.each<[string, (bag: SubscriptionBag, never: Promise<void>) => unknown]>([
  ['a wait for a promise', (bag, never) => wait(bag, never).catch(() => {})],
  ['a wait for a time', (bag) => wait(bag, 1e9).catch(() => {})],
  ['an async script', (bag, never) => script(bag, async ({ wait }) => await wait(never))],
  ['a pause', (bag) => pause(bag, { forMs: 1e9 })],
])('%s keeps nothing of a host that has ended', async (_, begin) => {
  const bus = new EventBus();
  const kept: unknown[] = [bus, new Promise(() => {})];
  const isCollected = await isFreed(() => {
    const bag = bus.bag({});
    kept.push(begin(bag, kept[1] as Promise<void>));
    bag.dispose();
    return bag.owner;
  });
  expect(isCollected).toBe(true);
  expect(kept).toHaveLength(3);
});
