import { EventEmitter } from 'node:events';
import { Entity, EventBus, Tick } from 'knell';
import { Inspector } from 'knell/inspector';
import { advance, advanceAsync } from 'knell/testing';
import { pause, scaleTime, script, wait } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { Hit, nextTask, Ping, Pong } from '../support/fixtures.js';
import { Knight, plain } from './set-up.js';
import { lineAt } from './toy-stage.js';

class Level extends Entity {}
class Popup extends Entity {}

function followed() {
  const bus = new EventBus();
  const inspector = new Inspector(bus, { captureSites: true });
  const level = new Level(bus);
  const knight = new Knight(level);
  return { bus, inspector, level, knight, follower: inspector.follow(knight) };
}

describe('waits', () => {
  test.each(['before', 'after'])('each is listed once, if it began %s following', (when) => {
    const { inspector, knight, follower: early } = followed();
    void wait(knight, 300);
    void wait(knight, Hit, { target: 7 });
    void wait(knight, new EventEmitter(), 'load');
    void wait(knight, new Promise(() => {}));
    void wait(knight, () => false);
    const { subscriptions } = when === 'after' ? early : inspector.follow(knight);
    expect(plain(subscriptions)).toMatchObject([
      { kind: 'wait', name: 'Knight', state: 'listening', remainingMs: 300 },
      { kind: 'wait', event: 'Hit', target: '7' },
      { kind: 'wait', label: 'load', target: 'EventEmitter' },
      { kind: 'wait' },
      { kind: 'wait', event: 'Tick' },
    ]);
    expect(subscriptions.map(({ site }) => lineAt(site))).toEqual([
      'void wait(knight, 300);',
      'void wait(knight, Hit, { target: 7 });',
      "void wait(knight, new EventEmitter(), 'load');",
      'void wait(knight, new Promise(() => {}));',
      'void wait(knight, () => false);',
    ]);
  });

  test("a script's wait has its own line, and not that of the script", async () => {
    const { bus, knight, follower } = followed();
    script(knight, async ({ wait: waitInScript }) => {
      await waitInScript(10);
      await waitInScript(Ping);
    });
    await advanceAsync(bus, 10);
    const pending = follower.subscriptions.filter(({ kind }) => kind === 'wait');
    expect(pending.map(({ site }) => lineAt(site))).toEqual(['await waitInScript(Ping);']);
  });

  test('why explains the event that a wait has missed', () => {
    const { bus, knight, follower } = followed();
    void wait(knight, Hit, { target: 7 });
    bus.emit(new Hit(8));
    expect(plain(follower.why(Hit))).toBe(
      'Knight.wait missed Hit: it targets 7, and the event was for 8.',
    );
    expect(follower.subscriptions[0]!.outcomes['another target']!.count).toBe(1);
  });

  test('a wait at a time scale of 0 is reported once', () => {
    const { level, knight, follower } = followed();
    void wait(knight, 300);
    level.subscriptions.timeScale = 0;
    expect(plain(follower.why(Tick).split('\n').slice(1))).toEqual([
      'The wait of Knight waits, because the time scale of Level is 0.',
    ]);
  });

  test('a wait for a promise gets an outcome, and ends when it has settled', async () => {
    const { knight, follower } = followed();
    await wait(knight, Promise.resolve());
    expect(plain(follower.log[0]!.text)).toBe('A wait of Knight got its outcome.');
    expect(follower.subscriptions).toMatchObject([
      { state: 'ended', detail: 'its promise had settled' },
    ]);
  });
});

describe('pauses and factors', () => {
  test('each is listed with its holder and its line, also when an ancestor has it', () => {
    const { bus, level, knight, follower } = followed();
    knight.subscriptions.on(Ping, knight.onHit);
    pause(level, { while: new Popup(bus) });
    pause(level);
    scaleTime(knight, 0.5, { forMs: 80, while: new Popup(bus) });
    pause(new Level(bus));
    expect(plain(follower.effects)).toMatchObject([
      { bag: 'Knight', factor: 0.5, heldBy: 'Popup', remainingMs: 80 },
      { bag: 'Level', heldBy: 'Popup' },
      { bag: 'Level' },
    ]);
    expect(plain(follower.effects.map(({ text }) => text))).toEqual([
      'Knight has a factor of 0.5 until Popup ends or leaves or 80 ms have passed.',
      'Level has a pause until Popup ends or leaves.',
      'Level has a pause until its handle is disposed.',
    ]);
    expect(follower.effects.map(({ site }) => lineAt(site))).toEqual([
      'scaleTime(knight, 0.5, { forMs: 80, while: new Popup(bus) });',
      'pause(level, { while: new Popup(bus) });',
      'pause(level);',
    ]);
  });

  test("an independent bag does not list its ancestor's pause", () => {
    const { inspector, level } = followed();
    const menu = level.subscriptions.child('menu', { independent: true }).on(Ping, () => {});
    pause(level);
    expect(inspector.follow(menu).effects).toEqual([]);
  });

  test('why says who holds a pause, and mentions a factor only for Tick', () => {
    const { bus, level, knight, follower } = followed();
    knight.subscriptions.on(Ping, knight.onHit);
    pause(level, { while: new Popup(bus) });
    scaleTime(level, 2);
    bus.emit(new Ping());
    expect(plain(follower.why(Ping).split('\n'))).toEqual([
      'Knight.onHit missed Ping: it was paused by Level.',
      'Level has a pause until Popup ends or leaves.',
    ]);
    expect(plain(follower.why(Tick))).toContain('Level has a factor of 2');
    expect(plain(follower.why(Pong))).toBe('Knight has no subscription to Pong.');
  });

  test('a pause is not itself paused, and says how it ended', async () => {
    const { bus, knight, follower } = followed();
    const popup = new Popup(bus);
    pause(knight, { forMs: 10 });
    scaleTime(knight, 3, { while: popup });
    expect(follower.subscriptions).toMatchObject([
      { kind: 'pause', state: 'listening', remainingMs: 10 },
      { kind: 'factor', state: 'listening', remainingMs: undefined, label: '3' },
    ]);
    advance(bus, 10);
    popup.destroy();
    await nextTask();
    expect(follower.subscriptions.map(({ detail }) => detail)).toEqual([
      'its time was over',
      'its holder had ended or left',
    ]);
    expect(follower.effects).toEqual([]);
  });

  test("the holder's bag shows nothing for the pause that it holds", () => {
    const { level, knight, follower } = followed();
    pause(new Level(level), { while: knight });
    expect(follower.subscriptions).toEqual([]);
  });

  test('a disposed inspector lists no effects', () => {
    const { inspector, knight, follower } = followed();
    pause(knight);
    inspector.dispose();
    expect(follower.effects).toEqual([]);
  });
});

test('a listener of a signal is listed with its source and its line', () => {
  const { bus, inspector, knight, follower } = followed();
  const callbacks: (() => void)[] = [];
  const store = { subscribe: (callback: () => void) => (callbacks.push(callback), () => {}) };
  knight.subscriptions.listen(store, () => bus.emit(new Ping()));
  callbacks[0]!();
  const [row] = follower.subscriptions;
  expect(plain(row)).toMatchObject({ kind: 'listener', label: '(signal)', target: 'Object' });
  expect(lineAt(row!.site)).toBe('knight.subscriptions.listen(store, () => bus.emit(new Ping()));');
  expect(plain(follower.log[0]!.text)).toBe('Knight.(anonymous) heard a signal.');
  expect(inspector.log[0]!.cause).toMatchObject({ kind: 'listener', label: '(signal)' });
});
