import { EventEmitter } from 'eventemitter3';
import { Tick } from 'knell';
import { Inspector, listeners } from 'knell/inspector';
import { advance } from 'knell/testing';
import { every, pause, wait } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { Thing, bagFor, toy } from '../bindings/extend-toy.js';
import { nextTask, Ping, Pong } from '../support/fixtures.js';
import { plain, reasons } from './set-up.js';
import { connected, lineAt, ToyTween } from './toy-stage.js';

function followed() {
  const parts = connected();
  const { bus, bullet } = parts;
  const inspector = new Inspector(bus, { captureSites: true });
  const follower = inspector.follow(bullet);
  const states = () => follower.subscriptions.map(({ kind, state }) => `${kind} ${state}`);
  return { ...parts, inspector, follower, states, bag: bagFor(bullet) };
}

describe('off stage', () => {
  test('why names the ancestor that was removed, also after the rows could be parked', async () => {
    const { bus, screen, bullet, bag, follower } = followed();
    bag.on(Ping, bullet.onEvent);
    screen.remove();
    expect(plain(follower.why(Ping))).toBe(
      'Bullet.onEvent is paused by Screen, which is off stage, and no Ping has been emitted for it while it was followed.',
    );
    await nextTask();
    bus.emit(new Ping());
    expect(plain(follower.why(Ping))).toBe(
      'Bullet.onEvent missed Ping: it was off stage, because Screen had been removed.',
    );
    expect(reasons(follower)).toEqual(['off stage']);
  });

  test('why names the owner itself if it was removed during the emit', () => {
    const { bus, bullet, bag, follower } = followed();
    bus.on(Ping, () => bullet.remove());
    bag.on(Ping, bullet.onEvent);
    bus.emit(new Ping());
    expect(plain(follower.log[0])).toMatchObject({ reason: 'off stage', by: 'Bullet' });
  });

  test('the ancestor is named even if a bag in between has another parent', () => {
    const { bus, screen, bullet } = connected();
    bagFor(bullet, bus.bag());
    bagFor(new Thing().addTo(bullet)).on(Ping, () => {});
    screen.remove();
    expect(plain(listeners(bus, Ping).paused[0]!.pausedBy)).toBe('Screen, which is off stage');
  });

  test('a wait that began off stage is listening, and an endless timer stands still', () => {
    const { screen, bullet, bag, follower, states } = followed();
    every(bag, 100, bullet.onEvent);
    screen.remove();
    void wait(bag, 50);
    expect(states()).toEqual(['timer paused', 'wait listening']);
    expect(plain(follower.why(Tick))).toContain(
      'The timer of Bullet.onEvent waits, because Screen is off stage.',
    );
  });

  test('a wait that leaving has ended says so', async () => {
    const { screen, bag, follower } = followed();
    const waiting = wait(bag, 50);
    screen.remove();
    await expect(waiting).rejects.toThrow('left the stage');
    expect(follower.subscriptions[0]!.detail).toBe('its owner left the stage or became inactive');
  });

  test('a row that was parked keeps its line and its cause, and is not too late', async () => {
    const { bus, stage, screen, bullet } = connected();
    const inspector = new Inspector(bus, { captureSites: true });
    bus.on(Pong, function arm() {
      every(bagFor(bullet), 10, () => bus.emit(new Ping()));
    });
    bagFor(bullet).on(Pong, bullet.onEvent);
    bus.emit(new Pong());
    const follower = inspector.follow(stage);
    screen.remove();
    await nextTask();
    screen.addTo(stage);
    advance(bus, 10);
    expect(follower.subscriptions.map(({ site }) => lineAt(site))).toEqual([
      'bagFor(bullet).on(Pong, bullet.onEvent);',
      'every(bagFor(bullet), 10, () => bus.emit(new Ping()));',
    ]);
    expect(reasons(follower)).toEqual(['heard']);
    expect(inspector.log.at(-1)!.cause!.setBy).toBe('arm');
  });
});

describe('inactive', () => {
  test('only Tick is missed, and why names the ancestor that was deactivated', () => {
    const { bus, screen, bullet, bag, follower, states } = followed();
    bag.on(Tick, bullet.onEvent).on(Ping, bullet.onEvent);
    bag.listen(new EventEmitter(), 'hit', bullet.onEvent);
    screen.setActive(false);
    bus.emit(new Tick(16));
    bus.emit(new Ping());
    expect(plain(follower.why(Tick))).toBe(
      'Bullet.onEvent missed Tick: it was inactive, because Screen had been deactivated.',
    );
    expect(plain(follower.why(Ping))).toBe('Bullet.onEvent heard Ping.');
    expect(states()).toEqual([
      'subscription paused',
      'subscription listening',
      'listener listening',
    ]);
    expect(listeners(bus, Ping).hearing[0]!.pausedBy).toBeUndefined();
  });

  test("another event is missed because of an ancestor's pause", () => {
    const { bus, screen, bullet, bag, follower } = followed();
    bag.on(Ping, bullet.onEvent);
    bullet.setActive(false);
    bagFor(screen).disable();
    bus.emit(new Ping());
    expect(plain(follower.why(Ping))).toBe('Bullet.onEvent missed Ping: it was paused by Screen.');
  });
});

describe('a followed tween', () => {
  test("it has its owner, and the user's line from a stack that passes through a library", () => {
    const { bullet, follower } = followed();
    const [library, tween] = [new EventEmitter().on('start', toy.follow), new ToyTween()];
    const limit = Error.stackTraceLimit;
    library.emit('start', tween, [bullet], tween);
    const [row] = follower.subscriptions;
    expect(plain(row)).toMatchObject({ kind: 'tween', name: 'Bullet', label: 'toy tween' });
    expect(lineAt(row!.site)).toBe("library.emit('start', tween, [bullet], tween);");
    expect(Error.stackTraceLimit).toBe(limit);
  });

  test('it has no line if no tool captures sites', () => {
    const { bus, bullet } = connected();
    const follower = new Inspector(bus).follow(bullet);
    const tween = new ToyTween();
    toy.follow(tween, [bullet], tween);
    expect(follower.subscriptions).toMatchObject([{ kind: 'tween', site: undefined }]);
  });

  test('off stage, only an endless one is shown as paused', () => {
    const { screen, bullet, states } = followed();
    for (const tween of [new ToyTween(), Object.assign(new ToyTween(), { endless: true })])
      toy.follow(tween, [bullet], tween);
    screen.remove();
    expect(states()).toEqual(['tween listening', 'tween paused']);
  });

  test('one that began during a pause is shown as playing', () => {
    const { screen, bullet, states } = followed();
    pause(bagFor(screen));
    const tween = new ToyTween();
    toy.follow(tween, [bullet], tween);
    expect(states()).toEqual(['tween listening']);
  });
});
