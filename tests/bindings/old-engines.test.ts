/** These tests imitate old engines. `tests/package/old-engines.test.ts` installs the real ones. */
import '../support/headless-pixi.js';
import { EventBus } from 'knell';
import { connectGame } from 'knell/phaser';
import * as pixi from 'knell/pixi';
import * as three from 'knell/three';
import { Sprite, Ticker } from 'pixi.js';
import { Mesh, Object3D } from 'three';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Ping } from '../support/fixtures.js';

const bus = new EventBus();

test('a container and a ticker of Pixi 7 are refused', () => {
  const sprite = Object.assign(new Sprite(), { displayObjectUpdateTransform() {} });
  expect(() => pixi.bagFor(sprite, bus)).toThrow('knell/pixi needs Pixi.js 8 or later');
  const ticker = new Ticker();
  Reflect.get(ticker, '_head').fn = null;
  expect(() => pixi.connectTicker(ticker, bus)).toThrow('knell/pixi needs Pixi.js 8 or later');
  expect(ticker.count).toBe(0);
});

test('a game of Phaser 3.55 is refused', () => {
  const game = { isBooted: true, headlessStep() {} };
  expect(() => connectGame(game as never, bus)).toThrow('knell/phaser needs Phaser 3.60 or later');
});

test('an object of an old three.js is refused, even if it has a dispose of its own', () => {
  const dispose = Object.getOwnPropertyDescriptor(Object3D.prototype, 'dispose')!;
  Reflect.deleteProperty(Object3D.prototype, 'dispose');
  onTestFinished(() => void Object.defineProperty(Object3D.prototype, 'dispose', dispose));
  const mesh = Object.assign(new Mesh(), { dispose() {} });
  expect(() => three.bagFor(mesh, bus)).toThrow('knell/three needs three.js r186 or later');
});

test('the hooks refuse React 17', async () => {
  vi.doMock('react', async (original) => ({
    ...(await original<object>()),
    useInsertionEffect: undefined,
  }));
  const { useEvent, useRetained } = await import('knell/react');
  expect(() => useEvent(bus, Ping, () => {})).toThrow('knell/react needs React 18 or later');
  expect(() => useRetained(bus, Ping)).toThrow('knell/react needs React 18 or later');
});
