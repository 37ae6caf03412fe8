import { EventBus, Tick } from 'knell';
import { expect, test, vi } from 'vitest';
import { Ping, recorder } from '../support/fixtures.js';

function setUp() {
  const bus = new EventBus();
  const game = bus.bag();
  const scene = game.child();
  return { bus, game, scene, menu: scene.child('menu', { independent: true }), ...recorder() };
}

test('an independent child receives the event that resumes its paused parent', () => {
  const { bus, scene, menu } = setUp();
  menu.on(Ping, () => scene.enable());
  scene.disable();
  bus.emit(new Ping());
  expect(scene.listening).toBe(true);
});

test("it and its children ignore every ancestor's pause, even if they are made during it", () => {
  const { game, scene, menu } = setUp();
  game.disable();
  const bags = [scene, menu, menu.child(), scene.child('late', { independent: true })];
  expect(bags.map((bag) => bag.listening)).toEqual([false, true, true, true]);
});

test('its own pause applies to it and its children, and resuming an ancestor does not undo that', () => {
  const { scene, menu } = setUp();
  const button = menu.child();
  scene.disable();
  menu.disable();
  scene.enable();
  expect([menu.listening, button.listening]).toEqual([false, false]);
  scene.disable();
  menu.enable();
  expect([menu.listening, button.listening]).toEqual([true, true]);
});

test("it ignores its ancestors' scales, and passes on its own", () => {
  const { bus, game, scene, menu, log } = setUp();
  game.timeScale = 0;
  const bags = [scene, menu, menu.child(), scene.child('late', { independent: true })];
  for (const bag of bags) bag.on(Tick, (tick) => log.push(tick.deltaMs));
  menu.timeScale = 2;
  bus.emit(new Tick(16));
  expect(log).toEqual([0, 32, 32, 16]);
});

test('it stays independent after a move, and ends with its new parent', () => {
  const { bus, scene, menu, log } = setUp();
  const next = bus.bag();
  next.timeScale = 0.5;
  next.disable();
  menu.on(Tick, (tick) => log.push(tick.deltaMs)).moveTo(next);
  scene.dispose();
  bus.emit(new Tick(16));
  next.dispose();
  expect([log, menu.disposed]).toEqual([[16], true]);
});

test('it ends with a paused ancestor, and is born disposed under a disposed one', () => {
  const { bus, game, scene, menu } = setUp();
  const cleanup = vi.fn();
  menu.on(Ping, () => {}).add(cleanup);
  game.disable();
  game.dispose();
  const late = scene.child('late', { independent: true });
  expect([menu.disposed, menu.listening, bus.listenerCount()]).toEqual([true, false, 0]);
  expect([late.disposed, late.listening, cleanup.mock.calls.length]).toEqual([true, false, 1]);
});

test('the option must be a boolean, and false makes an ordinary child', () => {
  const { scene } = setUp();
  expect(() => scene.child('menu', { independent: 'yes' as never })).toThrow(TypeError);
  scene.disable();
  expect(scene.child('menu', { independent: false }).listening).toBe(false);
});
