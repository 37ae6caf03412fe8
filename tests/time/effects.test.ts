import { Entity, EventBus, type SubscriptionBag, Tick } from 'knell';
import { after, pause, scaleTime } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { failWith } from '../support/fixtures.js';
import { stage } from './stage.js';

/** Returns a function that emits a tick of 1 ms, and gives the `deltaMs` that the bag receives. */
function speedOf(bus: EventBus, bag: SubscriptionBag) {
  let speed: number;
  bag.on(Tick, ({ deltaMs }) => void (speed = deltaMs));
  return () => (bus.emit(new Tick(1)), speed);
}

describe('pause', () => {
  test('lasts until the last of several is disposed, and leaves enabled alone', () => {
    const { bag } = stage();
    const [first, second] = [pause(bag), pause(bag)];
    first.dispose();
    first.dispose();
    expect(bag.listening).toBe(false);
    expect(bag.enabled).toBe(true);
    second.dispose();
    expect(bag.listening).toBe(true);
  });

  test('and disable do not undo each other', () => {
    const { bag } = stage();
    const handle = pause(bag);
    bag.enable();
    expect(bag.listening).toBe(false);
    bag.disable();
    handle.dispose();
    expect(bag.listening).toBe(false);
  });

  test('with no forMs adds no subscription', () => {
    const { bus, bag } = stage();
    pause(bag);
    expect(bus.listenerCount()).toBe(0);
  });

  test("with forMs counts in the parent's time, and waits while the parent is paused", () => {
    const { bag: level, tick } = stage();
    const enemy = level.child();
    level.timeScale = 0.5;
    enemy.timeScale = 4;
    const stun = pause(enemy, { forMs: 100 });
    tick(100);
    const menu = pause(level);
    tick(1000);
    menu.dispose();
    tick(99);
    expect(stun.active).toBe(true);
    tick(1);
    expect(enemy.listening).toBe(true);
  });

  test('with forMs on an independent bag ignores the paused parent', () => {
    const { bag, tick } = stage();
    const menu = bag.child(undefined, { independent: true });
    pause(bag);
    pause(menu, { forMs: 10 });
    tick(10);
    expect(menu.listening).toBe(true);
  });

  test('ends with the host of while, even if that host was cleared or is on another bus', () => {
    const { bag } = stage();
    const popup = new Entity(new EventBus());
    pause(bag, { while: popup });
    popup.subscriptions.clear();
    popup.bus.clear();
    expect(bag.listening).toBe(false);
    popup.destroy();
    expect(bag.listening).toBe(true);
  });

  test.each(['before', 'after'])(
    'warns once if the host of while is moved inside %s it begins',
    (when) => {
      const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
      const { bus, bag } = stage();
      const dialog = bus.bag('dialog');
      if (when === 'before') dialog.moveTo(bag.child());
      pause(bag, { while: dialog });
      pause(bag, { while: dialog });
      dialog.moveTo(bag);
      expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('while dialog lasts'));
      warn.mockRestore();
    },
  );

  test('does not warn for a host of while that can go on', () => {
    const warn = vi.spyOn(console, 'warn');
    const { bag } = stage();
    scaleTime(bag, 0.5, { while: bag.child() });
    pause(bag, { while: bag.child(undefined, { independent: true }) });
    pause(bag, { while: bag.child(), forMs: 10 });
    expect(warn).not.toHaveBeenCalled();
    warn.mockRestore();
  });

  test('ends at the first of forMs and while', () => {
    const { bus, bag, tick } = stage();
    const popup = bus.bag();
    pause(bag, { while: popup, forMs: 10 });
    tick(10);
    expect(bag.listening).toBe(true);
    const later = pause(bag);
    popup.dispose();
    expect(later.active).toBe(true);
  });

  test('does not begin if either host has ended', () => {
    const { bus, bag } = stage();
    const ended = bus.bag();
    ended.dispose();
    expect(pause(bag, { while: ended }).active).toBe(false);
    expect(pause(ended).active).toBe(false);
    expect(bag.listening).toBe(true);
  });

  test('is ended by clear, so that no pause outlives its timer', () => {
    const { bag } = stage();
    pause(bag, { forMs: 10 });
    bag.clear();
    expect(bag.listening).toBe(true);
  });

  test('holds although a stop function throws, and reports that error as uncaught', () => {
    const reportError = vi.fn();
    vi.stubGlobal('reportError', reportError);
    const { bag } = stage();
    bag.whileListening(() => failWith('stop'));
    expect(pause(bag).active).toBe(true);
    expect(reportError).toHaveBeenCalledExactlyOnceWith('stop');
    vi.unstubAllGlobals();
  });
});

describe('scaleTime', () => {
  test('multiplies with timeScale, and leaves exactly the old speed', () => {
    const { bus, bag } = stage();
    const speed = speedOf(bus, bag);
    bag.timeScale = 0.7;
    const handles = [0.1, 0.3, 0.1].map((factor) => scaleTime(bag, factor));
    expect(speed()).toBeCloseTo(0.0021, 10);
    expect(bag.timeScale).toBe(0.7);
    for (const handle of handles) handle.dispose();
    expect(speed()).toBe(0.7);
  });

  test('with huge factors and a 0 stands still', () => {
    const { bus, bag } = stage();
    const speed = speedOf(bus, bag);
    for (const factor of [1e300, 1e300, -0]) scaleTime(bag, factor);
    expect(speed()).toBe(0);
  });

  test('two overlapping hit-stops end at the later time', () => {
    const { bag, tick } = stage();
    const timer = after(bag, 1000, () => {});
    scaleTime(bag, 0, { forMs: 80 });
    tick(40);
    scaleTime(bag, 0, { forMs: 80 });
    tick(40, 40, 10);
    expect(timer.remainingMs).toBe(990);
  });

  test('with forMs stands still while the host itself is paused', () => {
    const { bag, tick } = stage();
    const slow = scaleTime(bag, 0.5, { forMs: 100 });
    const menu = pause(bag);
    tick(500);
    menu.dispose();
    tick(99);
    expect(slow.active).toBe(true);
    tick(1);
    expect(slow.active).toBe(false);
  });

  test("with forMs follows the parent's new scale while the host is at 0", () => {
    const { bag, tick } = stage();
    const hitStop = scaleTime(bag.child(), 0, { forMs: 100 });
    bag.timeScale = 2;
    tick(50);
    expect(hitStop.active).toBe(false);
  });
});

test.each<[string, (bag: SubscriptionBag) => unknown]>([
  ['a bag or an Entity', () => pause({} as never)],
  ['a bag or an Entity', (bag) => pause(bag, { while: {} as never })],
  ['while to be a bag', (bag) => pause(bag, { while: true as never })],
  ['an options object', (bag) => pause(bag, 500 as never)],
  ['options, such as { while: popup }', (bag) => pause(bag, bag as never)],
  ['an option (forMs, while)', (bag) => pause(bag, { ms: 1 } as never)],
  ['forMs to be a finite number', (bag) => pause(bag, { forMs: -1 })],
  ['no further argument', (bag) => (pause as Function)(bag, {}, 1)],
  ['no further argument', (bag) => (scaleTime as Function)(bag, 1, {}, 1)],
  ['a factor', (bag) => scaleTime(bag, NaN)],
])('a wrong argument changes nothing: %s', (message, action) => {
  const { bag } = stage();
  expect(() => action(bag)).toThrow(message);
  expect(bag.listening).toBe(true);
});
