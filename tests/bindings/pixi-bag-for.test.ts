import '../support/headless-pixi.js';
import { EventBus } from 'knell';
import { bagFor } from 'knell/pixi';
import { Container, Graphics, ParticleContainer, Sprite } from 'pixi.js';
import { afterEach, expect, test, vi } from 'vitest';
import { failWith, Ping } from '../support/fixtures.js';

afterEach(() => void vi.unstubAllGlobals());

test.each<new () => Container>([Container, Sprite, Graphics, ParticleContainer])(
  'the bag of a $name is owned by it, and ends when it is destroyed',
  (Kind) => {
    const bus = new EventBus();
    const container = new Kind();
    const spy = vi.fn();
    const bag = bagFor(container, bus).on(Ping, spy);
    expect(bagFor(container, bus)).toBe(bag);
    bus.emit(new Ping());
    container.destroy();
    bus.emit(new Ping());
    expect(spy.mock.contexts.map((self) => self === container)).toEqual([true]);
    expect(bagFor(container, bus)).toBe(bag);
  },
);

test.each([true, false])("a parent's destroy({ children: %s }) decides for it", (children) => {
  const parent = new Container();
  const bag = bagFor(parent.addChild(new Container()).addChild(new Sprite()), new EventBus());
  parent.destroy({ children });
  expect(bag.disposed).toBe(children);
});

test('a container that is already destroyed gets a disposed bag', () => {
  const container = new Container();
  container.destroy();
  expect(bagFor(container, new EventBus()).on(Ping, vi.fn())).toMatchObject({
    disposed: true,
    size: 0,
  });
});

test('under a parent bag it pauses and ends with that, and a pooled container can start again', () => {
  const bus = new EventBus();
  const [scene, sprite] = [bus.bag(), new Sprite()];
  const bag = bagFor(sprite, scene).on(Ping, vi.fn());
  scene.disable();
  expect([bus.listenerCount(), bagFor(sprite, bus) === bag]).toEqual([0, true]);
  scene.dispose();
  expect([bag.disposed, sprite.listenerCount('destroyed')]).toEqual([true, 0]);
  expect(bagFor(sprite, bus.bag()).disposed).toBe(false);
});

test('a container has one bag on each bus', () => {
  const sprite = new Sprite();
  expect(bagFor(sprite, new EventBus())).not.toBe(bagFor(sprite, new EventBus()));
});

test('a throwing cleanup is reported, and Pixi finishes destroying', () => {
  const reportError = vi.fn();
  vi.stubGlobal('reportError', reportError);
  const parent = new Container();
  const child = parent.addChild(new Sprite());
  bagFor(parent, new EventBus()).add(failWith('oops'));
  parent.destroy({ children: true });
  expect([child.destroyed, reportError.mock.calls]).toEqual([true, [['oops']]]);
});

test('bad arguments are refused', () => {
  expect(() => bagFor(undefined as never, new EventBus())).toThrow('a Pixi Container');
  expect(() => bagFor(new EventBus() as never, new EventBus())).toThrow('a Pixi Container');
  expect(() => bagFor(new Sprite(), undefined as never)).toThrow('an EventBus or a bag');
});
