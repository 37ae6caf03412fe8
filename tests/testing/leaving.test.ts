import { EventEmitter } from 'node:events';
import { Entity, EventBus } from 'knell';
import { assertNoLeaks } from 'knell/testing';
import { every, pause, scaleTime, wait } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { bagFor, toy } from '../bindings/extend-toy.js';
import { connected, lineAt, ToyTween } from '../inspector/toy-stage.js';
import { Hit, nextTask, Ping } from '../support/fixtures.js';

/** Returns each entry of the report, with the source line that it names. */
async function leaksOf(bus: EventBus, action: () => unknown): Promise<string[]> {
  try {
    await assertNoLeaks(bus, action);
    return [];
  } catch (error) {
    const entries = (error as Error).message.matchAll(/^ {2}(\d.*)\n +made by (.*)/gm);
    const leaks = [...entries].map(([, what, site]) => `${what} | ${lineAt(site)}`);
    if (leaks.length === 0) throw error;
    return leaks;
  }
}

describe.each([
  ['not yet parked', (steps: () => Iterable<void>) => () => [...steps()]],
  [
    'parked',
    (steps: () => Iterable<void>) => async () => {
      for (const step of steps()) await nextTask().then(() => step);
    },
  ],
])('with rows that are %s after each yield', (_, actionOf) => {
  test('a removed screen is no leak, even if it was shown twice or paused', async () => {
    const { bus, stage, screen, bullet } = connected();
    const leaks = await leaksOf(
      bus,
      actionOf(function* () {
        const bag = bagFor(bullet).listen(new EventEmitter(), 'resize', bullet.onEvent);
        for (const target of [1, 2]) bag.on(Hit, bullet.onEvent, { target });
        every(bag, 100, bullet.onEvent);
        screen.remove();
        yield;
        screen.addTo(stage);
        pause(bagFor(screen));
        bag.on(Ping, bullet.onEvent);
        screen.remove();
        yield;
      }),
    );
    expect(leaks).toEqual([]);
  });

  test('subscriptions that pile up in a pooled object are a leak', async () => {
    const { bus, screen, bullet } = connected();
    const leaks = await leaksOf(
      bus,
      actionOf(function* () {
        for (let life = 0; life < 3; life++) {
          bagFor(bullet.addTo(screen)).on(Ping, () => {});
          bullet.remove();
          yield;
        }
      }),
    );
    expect(leaks).toEqual([
      '2 × piled-up subscription to Ping: Bullet.(anonymous) | bagFor(bullet.addTo(screen)).on(Ping, () => {});',
    ]);
  });

  test.each([
    ['is a leak if it adds to an earlier life', false, 1],
    ['is no leak if it uses renew', true, 0],
  ])('one more life %s', async (__, renews, count) => {
    const { bus, screen, bullet } = connected();
    const live = actionOf(function* () {
      const bag = bagFor(bullet.addTo(screen));
      (renews ? bag.renew('life') : bag).on(Ping, () => {});
      bullet.remove();
      yield;
    });
    await live();
    expect(await leaksOf(bus, live)).toHaveLength(count);
  });

  test('an older row that leaves and returns is not new', async () => {
    const { bus, stage, screen, bullet } = connected();
    bagFor(bullet).on(Ping, bullet.onEvent);
    const leaks = await leaksOf(
      bus,
      actionOf(function* () {
        screen.remove();
        yield;
        screen.addTo(stage);
      }),
    );
    expect(leaks).toEqual([]);
  });

  test('a new row that has returned is a leak, with its line', async () => {
    const { bus, stage, screen, bullet } = connected();
    const leaks = await leaksOf(
      bus,
      actionOf(function* () {
        bagFor(bullet).on(Ping, bullet.onEvent);
        screen.remove();
        yield;
        screen.addTo(stage);
      }),
    );
    expect(leaks).toEqual([
      '1 × subscription to Ping: Bullet.onEvent | bagFor(bullet).on(Ping, bullet.onEvent);',
    ]);
  });
});

test('a wait that began off stage is a leak, because it keeps its owner alive', async () => {
  const { bus, screen } = connected();
  const bag = bagFor(screen);
  screen.remove();
  const leaks = await leaksOf(bus, () => {
    void wait(bag, 100);
  });
  expect(leaks).toEqual(['1 × wait: Screen | void wait(bag, 100);']);
});

test('waits, pauses, factors and signal listeners are each reported once, with their lines', async () => {
  class Level extends Entity {}
  const bus = new EventBus();
  const [level, popup, other] = [new Level(bus), new Entity(bus), new Level(bus)];
  const store = { subscribe: () => () => {} };
  const leaks = await leaksOf(bus, () => {
    void wait(level, Ping);
    void wait(level, new EventEmitter(), 'load');
    level.subscriptions.listen(store, level.destroy);
    scaleTime(level, 0.5);
    pause(other, { while: popup });
  });
  expect(leaks).toEqual([
    '1 × wait: Level | void wait(level, Ping);',
    "1 × wait: Level | void wait(level, new EventEmitter(), 'load');",
    '1 × listener for a signal on Object: Level.destroy | level.subscriptions.listen(store, level.destroy);',
    '1 × factor (0.5): Level | scaleTime(level, 0.5);',
    '1 × pause: Level | pause(other, { while: popup });',
  ]);
});

test('a followed tween is a leak only while it runs', async () => {
  const { bus, bullet } = connected();
  const [running, finished] = [new ToyTween(), new ToyTween()];
  const leaks = await leaksOf(bus, () => {
    toy.follow(running, [bullet], running);
    toy.follow(finished, [bullet], finished);
    finished.done = true;
  });
  expect(leaks).toEqual([
    '1 × tween (toy tween): Bullet | toy.follow(running, [bullet], running);',
  ]);
});
