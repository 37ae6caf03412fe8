/** An object that is off stage can be collected, and works as before if it is used again. */
import { getEventListeners } from 'node:events';
import { EventBus, Tick } from 'knell';
import { every, pause } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { Hit, nextTask, Ping } from '../support/fixtures.js';
import { collectGarbage, isFreed } from '../support/memory.js';
import { bagFor, connected, Thing } from './extend-toy.js';

test('a removed screen is collected, and leaves no listener and no subscription', async () => {
  const { bus, stage } = connected();
  const window = new Thing();
  const { signal } = new AbortController();
  const isCollected = await isFreed(() => {
    const screen = new Thing(stage);
    const button = new Thing(screen);
    const handler = () => void screen;
    bagFor(screen).on(Tick, handler).on(Ping, handler, { signal }).listen(button, 'tap', handler);
    bagFor(button).onSelf(Hit, handler).on(Hit, handler, { target: 7 });
    bagFor(button).child().listen(window, 'resize', handler).whileListening(handler);
    bagFor(button).renew(window).stream(Ping);
    every(button, 10, handler);
    pause(button, { while: stage });
    screen.remove();
    return screen;
  });
  expect(isCollected).toBe(true);
  expect(window.listeners.size).toBe(0);
  expect(bus.listenerCount()).toBe(0);
  await collectGarbage();
  expect(() => [bus.dropTarget(7), stage.destroy(), bus.clear()]).not.toThrow();
});

test('an object that is used again while it is off stage can still be collected', async () => {
  const { stage } = connected();
  const ref = new WeakRef(new Thing(stage));
  bagFor(ref.deref()!);
  ref.deref()!.remove();
  await Promise.resolve();
  bagFor(ref.deref()!)
    .child()
    .on(Ping, () => {});
  await collectGarbage();
  expect(ref.deref()).toBeUndefined();
});

describe('after a while off stage', () => {
  async function pooled() {
    const setUp = connected();
    const { stage, note } = setUp;
    const [thing, source] = [new Thing(stage), new Thing()];
    const controller = new AbortController();
    const onPing = note('ping');
    const bag = bagFor(thing).on(Ping, onPing).onSelf(Hit, note('hit'), { priority: 1 });
    bag.on(Hit, note('other'), { target: 'other', signal: controller.signal });
    bag.listen(source, 'a', note('listener'));
    const timer = every(thing, 10, note('timer'));
    setUp.tick(4);
    thing.remove();
    await nextTask();
    /** Brings the object back, and returns what it then receives. */
    function received() {
      thing.addTo(stage);
      for (const event of [new Ping(), new Hit(thing), new Hit('other')]) setUp.bus.emit(event);
      source.emit();
      setUp.tick(6);
      return setUp.log;
    }
    return { ...setUp, thing, source, bag, timer, controller, onPing, received };
  }
  const ALL = ['ping', 'hit', 'other', 'listener', 'timer'];
  const allBut = (name: string) => ALL.filter((each) => each !== name);

  test('everything works when the object returns', async () => {
    const { received, tick } = await pooled();
    tick(100);
    expect(received()).toEqual(ALL);
  });

  test('the bag and the handles tell the truth', async () => {
    const { bag, timer } = await pooled();
    expect(timer.active).toBe(true);
    expect(timer.remainingMs).toBe(6);
    expect(bag.size).toBe(3);
  });

  test('subscribing again is a duplicate', async () => {
    const { bag, onPing, received } = await pooled();
    bag.on(Ping, onPing);
    await nextTask();
    expect(received()).toEqual(ALL);
  });

  test.each<[string, string, (setUp: Awaited<ReturnType<typeof pooled>>) => unknown]>([
    ['off', 'ping', ({ bag, onPing }) => bag.off(Ping, onPing)],
    ['a handle', 'timer', ({ timer }) => timer.dispose()],
    ['a signal', 'other', ({ controller }) => controller.abort()],
    ['dropping the owner', 'hit', ({ bus, thing }) => bus.dropTarget(thing)],
    ['dropping an id', 'other', ({ bus }) => bus.dropTarget('other')],
    ['destroying a source', 'listener', ({ bus, source }) => bus.dropTarget(source)],
    ['a time scale of 0', 'timer', ({ bag }) => (bag.timeScale = 0)],
  ])('%s stops the %s', async (_, name, action) => {
    const setUp = await pooled();
    action(setUp);
    expect(setUp.received()).toEqual(allBut(name));
  });

  test.each(['bus', 'bag'] as const)('clearing the %s ends everything', async (which) => {
    const setUp = await pooled();
    setUp[which].clear();
    expect(setUp.timer.active).toBe(false);
    expect(setUp.received()).toEqual([]);
  });

  test('destroying the object ends everything, and runs its cleanups', async () => {
    const { bus, thing, bag, timer, log, note } = await pooled();
    bag.add(note('cleanup'));
    await nextTask();
    thing.destroy();
    expect(timer.active).toBe(false);
    expect(log).toEqual(['cleanup']);
    expect(bus.listenerCount()).toBe(0);
  });

  test('a pause that is disposed no longer holds the object', async () => {
    const { thing, received } = await pooled();
    const handle = pause(thing);
    await nextTask();
    handle.dispose();
    expect(received()).toEqual(ALL);
  });
});

test('a stream ends at its signal while its owner is off stage', async () => {
  const { stage } = connected();
  const thing = new Thing(stage);
  const controller = new AbortController();
  const read = bagFor(thing).stream(Ping, { signal: controller.signal }).next();
  thing.remove();
  await nextTask();
  controller.abort();
  expect((await read).done).toBe(true);
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
});

test('listening again off stage does not put the listener back on its source', async () => {
  const { stage } = connected();
  const [thing, window] = [new Thing(stage), new EventTarget()];
  const layOut = () => {};
  bagFor(thing).listen(window, 'resize', layOut);
  thing.remove();
  await nextTask();
  bagFor(thing).listen(window, 'resize', layOut);
  expect(getEventListeners(window, 'resize')).toEqual([]);
});

describe('an off-stage object with many subscriptions that is used again', () => {
  async function used() {
    const setUp = connected();
    const things = [new Thing(setUp.stage), new Thing(setUp.stage)];
    for (const thing of things) {
      for (let count = 0; count < 40; count++) bagFor(thing).on(Ping, () => {});
      bagFor(thing).child();
      thing.remove();
    }
    await nextTask();
    for (const thing of things)
      bagFor(thing)
        .child()
        .on(Ping, () => {});
    return { ...setUp, refs: things.map((thing) => new WeakRef(thing)) };
  }

  test('can be collected from the next tick on', async () => {
    const { bus, refs, tick } = await used();
    tick(1);
    await collectGarbage();
    expect(refs.map((ref) => ref.deref())).toEqual([undefined, undefined]);
    expect(bus.listenerCount()).toBe(0);
  });

  test('leaves nothing on the bus if it is destroyed first', async () => {
    const { bus, refs } = await used();
    for (const ref of refs) ref.deref()!.destroy();
    expect(bus.listenerCount()).toBe(0);
  });
});

test('a pooled object can still be moved after its old bus has been collected', async () => {
  const thing = new Thing();
  const isCollected = await isFreed(() => {
    const bus = new EventBus();
    bagFor(thing, bus).dispose();
    return bus;
  });
  expect(isCollected).toBe(true);
  expect(bagFor(thing.addTo(connected().stage)).listening).toBe(true);
});
