import { gsap } from 'gsap';
import { EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { bagFor, connect, type ConnectOptions } from 'knell/three';
import { after, every, pause } from 'knell/time';
import { Group, Object3D, Scene } from 'three';
import { expect, onTestFinished, test, vi } from 'vitest';
import { advanceGsap } from '../support/gsap-clock.js';

function connected(options: ConnectOptions = { gsap }, bus = new EventBus(), scene = new Scene()) {
  const loop = connect(scene, bus, options);
  onTestFinished(() => loop.dispose());
  function add(parent: Object3D = scene): Object3D {
    const child = new Group();
    parent.add(child);
    return child;
  }
  return { scene, bus, loop, add };
}

type Change = (parent: Object3D, child: Object3D) => unknown;

const MOVES: Record<string, Change> = {
  add: (parent, child) => parent.add(child),
  'add with several': (parent, child) => parent.add(child, new Group(), child),
  attach: (parent, child) => parent.attach(child),
};

test.each(Object.keys(MOVES))('a move by %s changes the parent, and is not leaving', (name) => {
  const { add } = connected();
  const [child, parent] = [add(add()), add()];
  const timer = after(child, 100, () => {});
  MOVES[name]!(parent, child);
  expect(timer.active).toBe(true);
  expect(bagFor(child).listening).toBe(true);
  pause(parent);
  expect(bagFor(child).listening).toBe(false);
});

const REMOVALS: Record<string, Change> = {
  remove: (parent, child) => parent.remove(child),
  clear: (parent) => parent.clear(),
  removeFromParent: (_, child) => child.removeFromParent(),
  "the parent's removal": (parent) => parent.removeFromParent(),
};

test.each(Object.keys(REMOVALS))('an object leaves by %s, and returns', (name) => {
  const { add, scene, loop } = connected();
  const child = add(add());
  const handler = vi.fn();
  const timer = after(child, 1000, () => {});
  every(child, 100, handler);
  REMOVALS[name]!(child.parent!, child);
  loop.frame(100);
  expect(timer.active).toBe(false);
  expect(handler).not.toHaveBeenCalled();
  scene.add(child);
  loop.frame(100);
  expect(handler).toHaveBeenCalledOnce();
});

test('an object returns when it is inserted without add, as React Three Fiber does', () => {
  const { add, loop } = connected();
  const [parent, child] = [add(), add()];
  const handler = vi.fn();
  bagFor(child).on(Tick, handler);
  child.removeFromParent();
  child.parent = parent;
  parent.children.unshift(child);
  child.dispatchEvent({ type: 'added' });
  loop.frame(10);
  expect(handler).toHaveBeenCalledOnce();
  expect(bagFor(child).listening).toBe(true);
  pause(parent);
  expect(bagFor(child).listening).toBe(false);
});

test('a bag hears its own removal, and its return after it was parked', async () => {
  const { add } = connected();
  const child = add();
  const handler = vi.fn();
  bagFor(child).listen(child, 'removed', handler).listen(child, 'added', handler);
  child.removeFromParent();
  expect(handler).toHaveBeenCalledOnce();
  await Promise.resolve();
  add().attach(child);
  expect(handler).toHaveBeenCalledTimes(2);
});

test('two scenes that both get a frame emit one Tick, and measure one frame', () => {
  const profiler = new Profiler(new EventBus());
  const beginFrame = vi.spyOn(profiler, 'beginFrame');
  const world = connected({ profiler });
  const hud = connected({ profiler }, world.bus);
  const handler = vi.fn();
  world.bus.on(Tick, handler);
  for (const { loop } of [world, hud, world, hud]) loop.frame(10);
  expect(handler).toHaveBeenCalledTimes(2);
  expect(beginFrame).toHaveBeenCalledTimes(2);
});

test('disposing the scene ends the connection, and restores three.js', () => {
  const before = Object.getOwnPropertyDescriptors(Object3D.prototype);
  const { scene, loop } = connected();
  scene.dispose();
  expect(loop.active).toBe(false);
  expect(Object.getOwnPropertyDescriptors(Object3D.prototype)).toEqual(before);
});

test.each(['position', 'rotation', 'scale'] as const)(
  'a tween of %s follows an object that has a bag, and no other',
  (name) => {
    const { add, scene } = connected();
    const [withBag, without] = [add(), add()];
    bagFor(withBag);
    for (const each of [withBag, without]) gsap.to(each[name], { x: 5, duration: 1 });
    pause(scene);
    advanceGsap(1000);
    expect(withBag[name].x).toBe(new Group()[name].x);
    expect(without[name].x).toBe(5);
  },
);

test('a tween follows an object whose bag is older than the connection', () => {
  const [bus, scene, mesh] = [new EventBus(), new Scene(), new Group()];
  scene.add(mesh, new Group());
  bagFor(mesh, bus);
  gsap.to(mesh.position, { x: 10, duration: 1 });
  connected({ gsap }, bus, scene);
  pause(mesh);
  advanceGsap(500);
  expect(mesh.position.x).toBe(0);
});

test('a tween completes without changing a disposed object, and a later one changes it', () => {
  const { add } = connected();
  const mesh = add();
  const onComplete = vi.fn();
  gsap.to(mesh, { renderOrder: 10, duration: 1, onComplete });
  advanceGsap(500);
  mesh.dispose();
  advanceGsap(500);
  expect(mesh.renderOrder).toBe(5);
  expect(onComplete).toHaveBeenCalledOnce();
  gsap.to(mesh, { renderOrder: 20, duration: 1 });
  advanceGsap(1000);
  expect(mesh.renderOrder).toBe(20);
});

test.each<[string, unknown[], string]>([
  ['no scene', [{}, new EventBus()], 'a three.js Scene'],
  ['no bus', [new Scene()], 'an EventBus'],
  ['an unknown option', [new Scene(), new EventBus(), { step: 1 }], 'an option'],
  ['a fourth argument', [new Scene(), new EventBus(), {}, {}], 'no argument after the options'],
])('%s is a TypeError, and connects nothing', (_, args, message) => {
  const call = (): unknown => Reflect.apply(connect, undefined, args);
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
  expect(() => bagFor(new Group())).toThrow('no bus is connected');
});

test('a third argument of bagFor is a TypeError', () => {
  expect(() => Reflect.apply(bagFor, undefined, [new Group(), new EventBus(), {}])).toThrow(
    TypeError,
  );
});
