import { Entity, EventBus, GameEvent, type SubscriptionBag, Tick } from 'knell';
import type { connectGame } from 'knell/phaser';
import type { connectTicker } from 'knell/pixi';
import { after, createLoop, every, type LoopHandle, script, sleep, until } from 'knell/time';
import type { Wait } from 'knell/time';
import { expectTypeOf, test } from 'vitest';

class Won extends GameEvent('Won') {}
class Knight extends Entity {}

const bus = new EventBus();
const bag = bus.bag(new Knight(bus));

test('a renewed child has the same owner, and an independent child has its own', () => {
  expectTypeOf(bag.renew('state')).toEqualTypeOf<SubscriptionBag<Knight>>();
  expectTypeOf(bag.child(new Won(), { independent: true })).toEqualTypeOf<SubscriptionBag<Won>>();
  // @ts-expect-error: no key
  bag.renew(undefined);
  // @ts-expect-error: only a child can be independent
  bus.bag({}, { independent: true });
});

test('timeScale and remainingMs are numbers that can be set', () => {
  bag.timeScale *= 0.5;
  after(bag, 1, () => {}).remainingMs += 1;
  every(bag, 1, () => {}).remainingMs += 1;
  expectTypeOf(bag.timeScale).toEqualTypeOf<number>();
  // @ts-expect-error: not a number
  every(bag, 1, () => {}).remainingMs = '1';
});

test('emitAsync takes an event and gives a boolean', () => {
  expectTypeOf(bus.emitAsync(new Won())).toEqualTypeOf<Promise<boolean>>();
  // @ts-expect-error: a class, and not an event
  void bus.emitAsync(Won);
});

test("a script's handle has a promise, and is not one", () => {
  const handle = script(bag, () => sleep(1));
  expectTypeOf(handle.finished).toEqualTypeOf<Promise<boolean>>();
  expectTypeOf(handle).not.toHaveProperty('then');
});

test('until takes priority and replay', () => {
  expectTypeOf(until(Tick, { priority: 1, replay: true })).toEqualTypeOf<Wait<Tick>>();
  // @ts-expect-error: a wait is always for one event
  until(Tick, { once: true });
});

test('every loop has an alpha, which cannot be set', () => {
  const loop = createLoop(bus, { stepMs: 10, maxSteps: 2, maxDeltaMs: 50 });
  expectTypeOf(loop).toExtend<LoopHandle>();
  expectTypeOf<ReturnType<typeof connectTicker>['alpha']>().toEqualTypeOf<number>();
  expectTypeOf<ReturnType<typeof connectGame>['alpha']>().toEqualTypeOf<number>();
  // @ts-expect-error: it is read-only
  loop.alpha = 0;
  // @ts-expect-error: a frame needs its length
  loop.frame();
});
