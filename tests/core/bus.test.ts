import { getEventListeners } from 'node:events';
import { EventBus } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import { CriticalHit, Hit, LoudPing, Ping, Pong, recorder } from '../support/fixtures.js';

test('a subscription is active until it is disposed, and twice is once', () => {
  const bus = new EventBus();
  const [first, second] = [bus.on(Ping, vi.fn()), bus.on(Ping, vi.fn())];
  first.dispose();
  first.dispose();
  expect([first.active, second.active, bus.listenerCount()]).toEqual([false, true, 1]);
  second[Symbol.dispose]();
  expect(second.active).toBe(false);
});

test.each([0, 40])("off ends every target's, never a bag's, beside %i others", (others) => {
  const bus = new EventBus();
  const handler = vi.fn();
  for (let i = 0; i < others; i++) bus.on(Hit, () => {});
  bus.on(Hit, handler, { target: 1 });
  bus.on(Hit, handler);
  bus.on(Hit, handler, { target: 2, priority: 3 });
  bus.on(CriticalHit, handler, { target: 1 });
  bus.bag().on(Hit, handler);
  expect([bus.off(Hit, handler), bus.off(Hit, handler)]).toEqual([true, false]);
  expect(bus.off(Pong, handler)).toBe(false);
  expect(bus.listenerCount()).toBe(others + 2);
  expect(bus.off(CriticalHit, handler)).toBe(true);
});

test('dropTarget ends the subscriptions that target it, at any priority and in disabled bags', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const asleep = bus.bag(0).onSelf(Hit, note('asleep')).onSelf(CriticalHit, note('asleep'));
  asleep.disable();
  bus.on(Hit, note('aimed'), { target: 0 });
  bus.on(Hit, note('urgent'), { target: 0, priority: 1 });
  bus.on(Hit, note('other'), { target: 1 });
  bus.dropTarget(0);
  bus.dropTarget('unknown');
  asleep.enable();
  bus.emit(new CriticalHit(0));
  bus.emit(new Hit(1));
  expect([log, asleep.size]).toEqual([['other'], 0]);
});

test('listenerCount counts the active subscriptions to exactly that class', () => {
  const bus = new EventBus();
  bus.on(Ping, vi.fn());
  bus.on(Hit, vi.fn(), { target: 1 });
  bus.onAny(vi.fn());
  bus.bag().on(Ping, vi.fn()).disable();
  expect([Ping, LoudPing, Hit].map((type) => bus.listenerCount(type))).toEqual([1, 0, 1]);
  expect(bus.listenerCount()).toBe(3);
});

test('hasListeners says whether an emit would reach anyone', () => {
  const bus = new EventBus();
  const bag = bus.bag(1).on(Ping, vi.fn()).onSelf(Hit, vi.fn());
  const ask = () => [
    bus.hasListeners(LoudPing),
    bus.hasListeners(CriticalHit, 1),
    bus.hasListeners(Hit, 2),
    bus.hasListeners(Hit),
  ];
  expect(ask()).toEqual([true, true, false, false]);
  bag.disable();
  expect(ask()).toEqual([false, false, false, false]);
  bus.onAny(vi.fn());
  expect(ask()).toEqual([true, true, true, true]);
});

test('clear ends everything, and the bus and its bags stay usable', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const bag = bus.bag(1).on(Ping, note('old')).onSelf(Hit, note('old'));
  bag.disable();
  bus.retain(new Ping());
  bus.enqueue(new Ping());
  bus.onAny(note('old'));
  bus.clear();
  expect([bus.listenerCount(), bag.size, bus.queued, bus.flush()]).toEqual([0, 0, 0, 0]);
  bag.enable();
  bag.on(Ping, note('new'), { replay: true });
  bus.emit(new Ping());
  expect(log).toEqual(['new']);
});

describe('the signal option', () => {
  test('ends each subscription that shares it, through one listener', () => {
    const bus = new EventBus();
    const controller = new AbortController();
    const { signal } = controller;
    bus.on(Ping, vi.fn(), { signal }).dispose();
    const early = bus.on(Ping, vi.fn(), { signal });
    bus.onAny(vi.fn(), { signal });
    bus.bag().on(Pong, vi.fn(), { signal });
    early.dispose();
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    controller.abort();
    expect(bus.listenerCount()).toBe(0);
  });

  test('subscribes nothing if it has aborted', () => {
    const bus = new EventBus();
    const subscription = bus.on(Ping, vi.fn(), { signal: AbortSignal.abort() });
    subscription.dispose();
    expect([subscription.active, bus.listenerCount()]).toEqual([false, 0]);
  });

  test('lets an earlier abort listener subscribe the same handler anew', () => {
    const bus = new EventBus();
    const handler = vi.fn();
    const controller = new AbortController();
    controller.signal.addEventListener('abort', () => bus.on(Ping, handler));
    bus.on(Ping, handler, { signal: controller.signal });
    controller.abort();
    bus.emit(new Ping());
    expect([handler.mock.calls.length, bus.listenerCount()]).toEqual([1, 1]);
  });

  test('holds against an emit from an earlier abort listener', () => {
    const bus = new EventBus();
    const handler = vi.fn();
    const controller = new AbortController();
    controller.signal.addEventListener('abort', () => bus.emit(new Ping()));
    bus.on(Ping, handler, { signal: controller.signal });
    controller.abort();
    expect(handler).not.toHaveBeenCalled();
  });
});

test('without Symbol.dispose, it uses the symbol that compiled code falls back on', async () => {
  const { for: symbolFor, asyncIterator, toStringTag } = Symbol;
  vi.resetModules();
  vi.stubGlobal(
    'Symbol',
    Object.assign(Symbol.bind(0), { for: symbolFor, asyncIterator, toStringTag }),
  );
  const fresh = await import('knell').finally(vi.unstubAllGlobals);
  expect(Symbol.for('Symbol.dispose') in new fresh.EventBus().bag()).toBe(true);
});

test("in a large bag, ending one of a handler's targets leaves the rest to be found", () => {
  const bus = new EventBus();
  const handler = vi.fn();
  const all = Array.from({ length: 40 }, (_, target) => bus.on(Hit, handler, { target }));
  for (const each of all.slice(2)) each.dispose();
  expect(bus.on(Hit, handler, { target: 1 })).toBe(all[1]);
  expect([bus.off(Hit, handler), bus.listenerCount()]).toEqual([true, 0]);
});

test('an old handle cannot end a new subscription of the same function', () => {
  const bus = new EventBus();
  const handler = vi.fn();
  const old = bus.on(Ping, handler);
  old.dispose();
  const fresh = bus.on(Ping, handler);
  old.dispose();
  expect([fresh.active, bus.listenerCount()]).toEqual([true, 1]);
});

test('off with a function that never subscribed ends nothing', () => {
  const bus = new EventBus();
  const handler = vi.fn();
  bus.on(Ping, handler);
  expect([bus.off(Ping, () => {}), bus.listenerCount()]).toEqual([false, 1]);
});

test('off with an undefined handler is a TypeError, and ends nothing', () => {
  const bus = new EventBus();
  const handler = vi.fn();
  bus.on(Ping, handler);
  expect(() => bus.off(Ping, undefined as never)).toThrow(TypeError);
  expect(bus.listenerCount()).toBe(1);
});

test('disposing a handle after bus.clear, or after its bag, does nothing', () => {
  const bus = new EventBus();
  const handler = vi.fn();
  const cleared = bus.on(Ping, handler);
  bus.clear();
  const bagged = bus.on(Ping, handler);
  bus.bag().add(bagged).dispose();
  bus.on(Ping, handler);
  cleared.dispose();
  bagged.dispose();
  expect(bus.listenerCount()).toBe(1);
});
