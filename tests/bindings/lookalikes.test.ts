import '../support/headless-pixi.js';
import { Destroyed, EventBus } from 'knell';
import { bagFor, connectTicker } from 'knell/pixi';
import { useRetained } from 'knell/react';
import { Sprite, Ticker } from 'pixi.js';
import { expect, test, vi } from 'vitest';
import { reactive } from 'vue';
import { Ping } from '../support/fixtures.js';

test("a bus and a bag that are read from Vue's state work, as does a destroy through it", () => {
  const [bus, sprite, ended] = [new EventBus(), new Sprite(), vi.fn()];
  const state = reactive({ bus, scene: bus.bag(), sprite }) as unknown as {
    bus: EventBus;
    scene: never;
    sprite: Sprite;
  };
  const bag = bagFor(sprite, state.scene);
  expect(bagFor(sprite, state.bus)).toBe(bag);
  bus.on(Destroyed, ended, { target: sprite });
  state.sprite.destroy();
  expect([bag.disposed, ended.mock.calls.length]).toEqual([true, 1]);
});

test('a proxy of a bus or a bag is refused by name', () => {
  const bus = new Proxy(new EventBus(), {});
  const bag = new Proxy(new EventBus().bag(), {});
  expect(() => bagFor(new Sprite(), bus)).toThrow('a proxy of its EventBus');
  expect(() => bagFor(new Sprite(), bag)).toThrow('a proxy of its SubscriptionBag');
  expect(() => connectTicker(new Ticker(), bus)).toThrow('a proxy of its EventBus');
  expect(() => useRetained(bus, Ping)).toThrow('a proxy of its EventBus');
});

test('a bus or a bag of another copy of Knell is refused as that', async () => {
  vi.resetModules();
  const bus = new (await import('knell')).EventBus();
  expect(() => bagFor(new Sprite(), bus)).toThrow('Two copies');
  expect(() => bagFor(new Sprite(), bus.bag())).toThrow('Two copies');
  expect(() => connectTicker(new Ticker(), bus)).toThrow('Two copies');
  expect(() => useRetained(bus, Ping)).toThrow('Two copies');
});

test("a loop can drive a user's own Publisher", () => {
  const [ticker, publisher] = [new Ticker(), { emit: vi.fn(), flush: vi.fn() }];
  connectTicker(ticker, publisher as never);
  ticker.update(ticker.lastTime + 10);
  expect([publisher.emit.mock.calls, publisher.flush.mock.calls]).toEqual([
    [[{ deltaMs: 10 }]],
    [[]],
  ]);
});
