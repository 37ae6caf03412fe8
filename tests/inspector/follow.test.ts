import { Tick } from 'knell';
import type { Follower } from 'knell/inspector';
import { after, every, script, sleep } from 'knell/time';
import { expect, test } from 'vitest';
import { Hit, Ping } from '../support/fixtures.js';
import { inspected, Knight, plain, reasons } from './set-up.js';

const states = (follower: Follower) => follower.subscriptions.map(({ state }) => state);
const names = (follower: Follower) => plain(follower.subscriptions.map(({ name }) => name));

test("it lists an owner's subscriptions and timers, nested bags' too, and they end as it dies", () => {
  const { bus, level, knight, inspector } = inspected();
  level.subscriptions.on(Ping, knight.onHit);
  knight.subscriptions.onSelf(Hit, knight.onHit);
  const follower = inspector.follow(knight);
  after(knight.mind, 100, knight.onHit);
  every(knight.mind.child('poison'), 30, function sting() {});
  script(knight, function* rest() {
    yield* sleep(50);
  });
  bus.emit(new Tick(40));
  knight.mind.disable();
  const rows = follower.subscriptions.map(({ outcomes: _, timeScale: __, ...rest }) => rest);
  expect(plain(rows)).toEqual([
    {
      kind: 'subscription',
      name: 'Knight.onHit',
      event: 'Hit',
      target: 'Knight',
      bag: 'Knight',
      state: 'listening',
    },
    {
      kind: 'timer',
      name: 'Knight.onHit',
      bag: 'Knight.mind',
      state: 'paused',
      detail: 'Knight.mind',
      remainingMs: 60,
    },
    {
      kind: 'timer',
      name: '"poison".sting',
      bag: '"poison"',
      state: 'paused',
      detail: 'Knight.mind',
      remainingMs: 20,
    },
    { kind: 'script', name: 'Knight.rest', bag: 'Knight', state: 'listening' },
    { kind: 'sleep', name: 'Knight.rest', bag: 'Knight', state: 'listening', remainingMs: 10 },
  ]);
  expect(follower.log.map(({ text }) => text)).toEqual(['"poison".sting fired.']);
  knight.destroy();
  expect(follower.subscriptions.map(({ state, detail }) => `${state}: ${detail}`)).toEqual(
    Array(5).fill('ended: its bag was disposed'),
  );
});

test('a subscription that is made again is the same one, and keeps its counts', () => {
  const { bus, knight, inspector } = inspected();
  const follower = inspector.follow(knight);
  bus.on(Ping, () => knight.mind.once(Ping, knight.onHit), { priority: -1 });
  knight.mind.once(Ping, knight.onHit);
  for (let count = 0; count < 3; count++) bus.emit(new Ping());
  expect(reasons(follower)).toEqual(['heard', 'heard', 'heard']);
  expect(follower.subscriptions).toMatchObject([
    { state: 'listening', outcomes: { heard: { count: 3 } } },
  ]);
});

test('a bag that moves in is followed, and one that moves out no longer is, even in an emit', () => {
  const { bus, level, knight, inspector } = inspected();
  const follower = inspector.follow(knight);
  const sword = bus.bag('sword').on(Ping, function glow() {});
  sword.child().on(Hit, knight.onHit);
  sword.child();
  knight.mind.on(Hit, knight.onHit).moveTo(bus);
  sword.moveTo(knight.subscriptions);
  expect(names(follower)).toEqual(['Knight.onHit', '"sword".glow', '"sword".onHit']);
  bus.on(Ping, () => sword.moveTo(level.subscriptions), { priority: 1 });
  bus.emit(new Ping());
  expect([names(follower), follower.log]).toEqual([['Knight.onHit'], []]);
});

test('it follows an id, a bag, or with the bus whatever has no owner', () => {
  const { bus, knight, inspector } = inspected();
  bus.bag(0).on(Ping, knight.onHit);
  knight.subscriptions.on(Hit, knight.onHit);
  knight.mind.on(Ping, knight.onHit).child(1).on(Ping, knight.onHit);
  bus.onAny(function log() {});
  after(knight, 1, knight.onHit);
  expect([0, knight.mind, bus].map((owner) => names(inspector.follow(owner)))).toEqual([
    ['0.onHit'],
    ['Knight.onHit', '1.onHit'],
    ['log'],
  ]);
});

test('it keeps 200 nested subscriptions and 50 ended ones, and says when it is partial', () => {
  const { level, inspector } = inspected();
  const follower = inspector.follow(level);
  const enlist = (knight = new Knight(level)) => knight.mind.on(Ping, knight.onHit);
  for (let count = 0; count < 200; count++) enlist();
  expect(follower.partial).toBe(false);
  enlist();
  level.subscriptions.on(Ping, () => {});
  expect([follower.partial, follower.subscriptions.length]).toEqual([true, 201]);
  level.destroy();
  expect(states(follower)).toEqual(Array(50).fill('ended'));
});

test('a follower ends when it or its inspector is disposed, and can still be read', () => {
  const { bus, knight, inspector } = inspected();
  knight.mind.on(Ping, knight.onHit);
  const [first, second] = [inspector.follow(knight), inspector.follow(knight)];
  bus.emit(new Ping());
  first.dispose();
  first.dispose();
  inspector.frozen = true;
  bus.emit(new Ping());
  expect([first.active, second.active, plain(first.name)]).toEqual([false, true, 'Knight']);
  knight.disable();
  inspector.dispose();
  knight.destroy();
  expect([reasons(first), reasons(second)]).toEqual([['heard'], ['heard', 'heard']]);
  expect([states(first), states(second)]).toEqual([['listening'], ['paused']]);
  expect([second.active, inspector.follow(knight).active]).toEqual([false, false]);
  expect(plain(second.why(Ping))).toBe('Knight.onHit heard Ping.');
});
