import { Destroyed, EventBus } from 'knell';
import { bagFor } from 'knell/three';
import * as THREE from 'three';
import { afterEach, expect, test, vi } from 'vitest';
import { failWith, Hit, Ping, recorder } from '../support/fixtures.js';
import { hasFastFields, withEachFieldCount } from '../support/memory.js';

const { BatchedMesh, BoxGeometry, Group, InstancedMesh, Mesh, PointLight, Scene } = THREE;

afterEach(() => void vi.unstubAllGlobals());

test.each<[string, THREE.Object3D]>([
  ['Mesh', new Mesh()],
  ['Scene', new Scene()],
  ['PointLight', new PointLight()],
  ['InstancedMesh', new InstancedMesh(undefined, undefined, 1)],
  ['BatchedMesh', new BatchedMesh(1, 3)],
  ['AxesHelper', new THREE.AxesHelper()],
])('disposing a %s ends its bag, emits Destroyed and drops it as a target', (_, object) => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const bag = bagFor(object, bus).on(Ping, note('ping')).add(note('cleanup'));
  bus.on(Destroyed, note('destroyed'), { target: object });
  bus.retain(new Hit(object));
  expect([bagFor(object, bus) === bag, bag.owner === object]).toEqual([true, true]);
  object.dispose();
  expect([log, bus.listenerCount(), bus.retained(Hit)]).toEqual([
    ['cleanup', 'destroyed'],
    0,
    undefined,
  ]);
});

test('a bag survives a change of parent, and having none', () => {
  const mesh = new Mesh();
  const bag = bagFor(mesh, new EventBus());
  new Group().add(mesh);
  new Group().attach(mesh);
  mesh.removeFromParent();
  expect(bag.listening).toBe(true);
});

test('dispose reaches no descendant, unless its bag is a child or the tree is traversed', () => {
  const bus = new EventBus();
  const [ship, hull, gun] = [new Group(), new Mesh(), new Mesh()];
  ship.add(hull, gun);
  const bags = [bagFor(hull, bus), bagFor(gun, bagFor(ship, bus))];
  ship.dispose();
  expect(bags.map((bag) => bag.disposed)).toEqual([false, true]);
  ship.traverse((object) => object.dispose());
  expect(bags.map((bag) => bag.disposed)).toEqual([true, true]);
});

test('a list of a tree disposes all of it, though the cleanups take the tree apart', () => {
  const [bus, root] = [new EventBus(), new Group()];
  const meshes = [new Mesh(), new Mesh(), new Mesh()];
  root.add(...meshes);
  const bags = meshes.map((mesh) => bagFor(mesh, bus).add(() => mesh.removeFromParent()));
  for (const object of root.getObjectsByProperty('isObject3D', true)) object.dispose();
  expect([bags.map((bag) => bag.disposed), root.children]).toEqual([[true, true, true], []]);
});

test('no handler runs when an earlier dispose listener emits', () => {
  const [bus, mesh, heard] = [new EventBus(), new Mesh(), vi.fn()];
  mesh.addEventListener('dispose', () => {
    bagFor(mesh, bus).on(Hit, heard);
    bus.emit(new Ping());
  });
  bagFor(mesh, bus).on(Ping, heard);
  mesh.dispose();
  expect([heard.mock.calls, bus.listenerCount()]).toEqual([[], 0]);
});

test('a life ends once however often it is disposed, and bagFor begins the next', () => {
  const [bus, mesh, ended] = [new EventBus(), new Mesh(), vi.fn()];
  bus.on(Destroyed, () => ended(bagFor(mesh, bus).disposed));
  bagFor(mesh, bus).add(() => mesh.dispose());
  mesh.dispose();
  mesh.dispose();
  expect(bagFor(mesh, bus).listening).toBe(true);
  mesh.dispose();
  expect(ended.mock.calls).toEqual([[true], [true]]);
});

test('a clone has a life of its own', () => {
  const mesh = new Mesh();
  const bag = bagFor(mesh, new EventBus());
  mesh.clone().dispose();
  expect(bag.disposed).toBe(false);
});

test('a throwing cleanup is reported, and three.js finishes disposing', () => {
  const reportError = vi.fn();
  vi.stubGlobal('reportError', reportError);
  const light = new PointLight();
  const freeShadow = vi.spyOn(light.shadow, 'dispose');
  bagFor(light, new EventBus()).add(failWith('oops'));
  light.dispose();
  expect([reportError.mock.calls, freeShadow.mock.calls.length]).toEqual([[['oops']], 1]);
});

test('what is no Object3D, or one with no dispose, is refused', () => {
  const bus = new EventBus();
  for (const wrong of [undefined, new BoxGeometry(), new THREE.MeshBasicMaterial()]) {
    expect(() => bagFor(wrong as never, bus)).toThrow('a three.js Object3D');
  }
  const old = Object.assign(new Mesh(), { dispose: undefined });
  expect(() => bagFor(old, bus)).toThrow('r186 or later');
});

test('a mesh stays a fast object for V8, whatever its number of fields', () => {
  const bus = new EventBus();
  const objects = withEachFieldCount(() => new Mesh());
  for (const object of objects) bagFor(object, bus).onSelf(Hit, () => {});
  expect(objects.map(hasFastFields)).toEqual(objects.map(() => true));
});
