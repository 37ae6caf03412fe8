import { readFileSync } from 'node:fs';
import { Entity, EventBus, SubscriptionTable } from 'knell';
import { Profiler } from 'knell/profiler';
import { advance, assertNoLeaks } from 'knell/testing';
import { after, every, script, sleep, until } from 'knell/time';
import { expect, onTestFinished, test } from 'vitest';
import { failWith, Hit, nextTask, Ping, Pong, thrownBy } from '../support/fixtures.js';
import { isFreed } from '../support/memory.js';

class Guard extends Entity {
  onPing() {}
  blink() {}
  *patrol() {
    for (;;) {
      yield* sleep(100);
      yield* until(Ping);
    }
  }
}
const handler = () => {};
const LINES = readFileSync(new URL(import.meta.url), 'utf8').split('\n');

/** Returns each entry of the error that an action causes, with the source line that it names. */
function leaksOf(bus: EventBus, action: () => unknown) {
  const { message } = thrownBy(() => assertNoLeaks(bus, action)) as Error;
  const entries = message.matchAll(/^ {2}(\d.*)\n.*assert-no-leaks\.test\.ts:(\d+):/gm);
  return [...entries].map(([, what, line]) => [what, LINES[Number(line) - 1]!.trim()]);
}

test('an action that ends all that it made passes, and its result is returned', () => {
  const bus = new EventBus();
  const result = assertNoLeaks(bus, () => {
    const guard = new Guard(bus);
    guard.subscriptions.on(Ping, guard.onPing);
    script(guard, guard.patrol);
    bus.retain(new Hit(guard));
    advance(bus, 500);
    guard.destroy();
    return 7;
  });
  expect(result).toBe(7);
});

test('each thing that is left is named once, with the line that made it', () => {
  const bus = new EventBus();
  const leaks = leaksOf(bus, () => {
    const guard = new Guard(bus);
    for (const id of [1, 2, 3]) bus.on(Hit, handler, { target: id });
    bus.onAny(handler);
    after(guard, 5000, guard.blink);
    every(guard, 50, guard.blink);
    script(guard, guard.patrol);
    guard.subscriptions.whileListening(guard.blink);
    bus.retain(new Pong());
    advance(bus, 500);
  });
  expect(leaks).toEqual([
    ['3 × subscription to Hit: handler', expect.stringContaining('bus.on(Hit')],
    ['1 × subscription to (any): handler', 'bus.onAny(handler);'],
    ['1 × timer: Guard.blink', 'after(guard, 5000, guard.blink);'],
    ['1 × timer: Guard.blink', 'every(guard, 50, guard.blink);'],
    ['1 × script: Guard.patrol', 'script(guard, guard.patrol);'],
    ['1 × whileListening: Guard.blink', 'guard.subscriptions.whileListening(guard.blink);'],
    ['1 × retained Pong', 'bus.retain(new Pong());'],
  ]);
});

test('what is paused is a leak, though no count shows it', () => {
  const bus = new EventBus();
  const leaks = leaksOf(bus, () => {
    const guard = new Guard(bus);
    guard.subscriptions.on(Ping, guard.onPing);
    after(guard, 1, guard.blink);
    guard.disable();
  });
  expect([bus.listenerCount(Ping), ...leaks.map(([what]) => what)]).toEqual([
    0,
    '1 × paused subscription to Ping: Guard.onPing',
    '1 × paused timer: Guard.blink',
  ]);
});

test("a table's rows keep their line when a replayed handler subscribes meanwhile", () => {
  const bus = new EventBus();
  bus.retain(new Ping());
  const subscribe = () => void bus.on(Hit, handler);
  const table = new SubscriptionTable().on(Ping, subscribe, { replay: true }).on(Pong, handler);
  const leaks = leaksOf(bus, () => {
    bus.bag().attach(table);
  });
  expect(leaks.at(-1)).toEqual(['1 × subscription to Pong: handler', 'bus.bag().attach(table);']);
});

test('what was there before is no leak, nor is what only takes its place', () => {
  const bus = new EventBus();
  const guard = new Guard(bus);
  const rearm = () => void after(guard, 30, () => rearm());
  guard.subscriptions.on(Ping, guard.onPing);
  script(guard, guard.patrol);
  bus.retain(new Hit(1));
  bus.retain(new Pong());
  rearm();
  const action = () => {
    guard.subscriptions.on(Ping, guard.onPing).disable();
    guard.enable();
    bus.retain(new Hit(1, 2));
    bus.retain(new Pong());
    advance(bus, 500);
  };
  expect(() => assertNoLeaks(bus, action)).not.toThrow();
});

test('ending an old subscription allows one equivalent new one, and nothing else', () => {
  const bus = new EventBus();
  const closure = () => () => {};
  const old = [bus.on(Hit, closure(), { target: 1 }), bus.on(Pong, closure())];
  bus.retain(new Hit(1));
  const leaks = leaksOf(bus, () => {
    for (const subscription of old) subscription.dispose();
    bus.bag().on(Pong, closure());
    bus.on(Ping, closure());
    bus.on(Hit, closure(), { target: 2 });
    bus.on(Pong, function other() {});
    for (let i = 0; i < 3; i++) bus.on(Pong, closure());
    bus.retain(new Hit(2));
  });
  expect(leaks.map(([what]) => what)).toEqual([
    '1 × subscription to Pong: (anonymous)',
    '1 × subscription to Ping: (anonymous)',
    '1 × subscription to Hit: (anonymous)',
    '1 × subscription to Pong: other',
    '2 × subscription to Pong: (anonymous)',
    '1 × retained Hit',
  ]);
});

test('an async action is checked when it finishes', async () => {
  const bus = new EventBus();
  const tidy = async () => {
    const subscription = bus.on(Ping, handler);
    await nextTask();
    subscription.dispose();
    return 7;
  };
  const untidy = async () => {
    await nextTask();
    void bus.next(Pong);
  };
  await expect(assertNoLeaks(bus, tidy)).resolves.toBe(7);
  await expect(assertNoLeaks(bus, untidy)).rejects.toThrow(
    /^Knell found 1 left on the bus:\n {2}1 × subscription to Pong.*\n +made by untidy /,
  );
});

test("the action's own error comes through, and the bus is watched no longer", async () => {
  const bus = new EventBus();
  const older = [bus.bag({}).on(Ping, handler)];
  const error = new Error('oops');
  expect(thrownBy(() => assertNoLeaks(bus, failWith(error)))).toBe(error);
  await expect(assertNoLeaks(bus, () => Promise.reject(error))).rejects.toBe(error);
  assertNoLeaks(bus, handler);
  const freed = await isFreed(() => {
    older[0]!.dispose();
    return older.pop()!.owner;
  });
  expect([freed, bus.listenerCount()]).toEqual([true, 0]);
});

test('it nests, and shares the bus with a profiler', () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { captureSites: true });
  assertNoLeaks(bus, () => {
    expect(leaksOf(bus, () => bus.once(Ping, handler))).toHaveLength(1);
    bus.emit(new Ping());
  });
  expect(profiler.endFrame()).toMatchObject({ added: 1, removed: 1, deliveries: 1 });
});

test('with stack traces turned off, it still names the leak', () => {
  const bus = new EventBus();
  const limit = Error.stackTraceLimit;
  onTestFinished(() => void (Error.stackTraceLimit = limit));
  Error.stackTraceLimit = 0;
  expect(() => assertNoLeaks(bus, () => bus.on(Ping, handler))).toThrow(
    'subscription to Ping: handler\n      made by an unknown line',
  );
});

test('bad arguments are refused', () => {
  expect(() => assertNoLeaks({} as never, handler)).toThrow('an EventBus');
  expect(() => assertNoLeaks(new EventBus(), Promise.resolve() as never)).toThrow('an action');
});
