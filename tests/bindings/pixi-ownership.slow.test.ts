import '../support/headless-pixi.js';
import { EventEmitter } from 'node:events';
import { gsap } from 'gsap';
import { EventBus, type SubscriptionBag, Tick } from 'knell';
import { bagFor } from 'knell/pixi';
import { own, script, waitFor } from 'knell/time';
import { Container } from 'pixi.js';
import { describe, expect, test } from 'vitest';
import { nextTask, Ping, recorder } from '../support/fixtures.js';
import { advanceGsap, gsapTweenCount } from '../support/gsap-clock.js';
import { bytesKeptBy, collectGarbage, collectNow, FLAT_BYTES, isFreed } from '../support/memory.js';

const handler = () => {};

describe('Pixi', () => {
  test('a tween that is not owned throws on a destroyed container', () => {
    const container = new Container();
    void gsap.to(container, { x: 100, duration: 1 });
    advanceGsap(100);
    container.destroy();
    expect(() => advanceGsap(100)).toThrow(TypeError);
  });

  describe.each<[string, (container: Container) => gsap.core.Animation]>([
    ['to', (it) => gsap.to(it, { x: 9 })],
    ['from', (it) => gsap.from(it, { x: 9 })],
    ['fromTo', (it) => gsap.fromTo(it, { x: 9 }, { x: 20 })],
    ['stagger', (it) => gsap.from([it, it.scale], { x: 9, stagger: 0.1 })],
    ['keyframes', (it) => gsap.to(it, { keyframes: [{ x: 9 }, { y: 9 }] })],
    ['nested timelines', (it) => gsap.timeline().add(gsap.timeline().from(it, { x: 9 }))],
  ])("GSAP's delayed first write for %s", (_, create) => {
    test.each(['at once', 'from another tween'])('is canceled by a destroy %s', (when) => {
      // GSAP delays no write in a frame that it has already rendered.
      gsap.ticker.tick();
      const container = new Container();
      void own(bagFor(container, new EventBus()), create(container));
      if (when === 'at once') container.destroy();
      else void gsap.to({ x: 0 }, { x: 1, lazy: false, onStart: () => container.destroy() });
      expect(() => [16, 1000].forEach(advanceGsap)).not.toThrow();
      expect([container.destroyed, gsapTweenCount()]).toEqual([true, 0]);
    });
  });

  test('20 screens leave no listener or tween, and no await resumes', async () => {
    const [bus, root] = [new EventBus(), new Container()];
    const { log, note } = recorder();
    for (let round = 0; round < 20; round++) {
      const screen = root.addChild(new Container());
      const logo = screen.addChild(new Container());
      const bag = bagFor(screen, bus).listen(root, 'resize', note('resize'));
      bag.timeScale = 1 + (round % 2);
      void own(bag, gsap.timeline({ repeat: -1 }).to(logo, { x: 9 }).to(logo.scale, { x: 2 }));
      void own(bag, gsap.to(screen, { y: 9, delay: 0.5, duration: 5 })).then(note('resumed'));
      script(bag, () => waitFor(gsap.from(logo, { y: 9, duration: 5 })));
      advanceGsap(round * 50);
      screen.destroy({ children: true });
      advanceGsap(10_000);
    }
    await nextTask();
    expect([log, root.listenerCount('resize'), gsapTweenCount()]).toEqual([[], 0, 0]);
    expect(bus.hasListeners(Tick)).toBe(false);
  });

  test('an independent child receives nothing while Pixi destroys its container', () => {
    const [bus, root] = [new EventBus(), new Container()];
    const { log, note } = recorder();
    const screen = root.addChild(new Container());
    screen.addChild(new Container()).on('removed', () => bus.emit(new Ping()));
    const child = bagFor(screen, bus).child(screen, { independent: true });
    child.on(Ping, note('ping')).listen(screen, 'childRemoved', note('childRemoved'));
    child.listen(screen, 'removed', note('removed')).listen(screen, 'destroyed', note('destroyed'));
    script(child, function* () {
      log.push(yield* waitFor(screen, 'childRemoved'));
    });
    screen.destroy({ children: true });
    expect([log, child.disposed]).toEqual([[], true]);
  });

  test('a screen does not keep a destroyed button that bagFor has seen', async () => {
    const bus = new EventBus();
    const bag = bagFor(new Container(), bus);
    const isButtonFreed = await isFreed(() => {
      const button = new Container();
      bagFor(button, bus);
      bag.listen(button, 'pointertap', () => void button.x++);
      script(bag, () => waitFor(button, 'pointertap'));
      button.destroy();
      return button;
    });
    expect([isButtonFreed, bag.disposed]).toEqual([true, false]);
  });
});

describe('memory', () => {
  /** Each use returns what outlives the bag. */
  const uses: Record<string, (bag: SubscriptionBag) => unknown> = {
    listen(bag) {
      const source = new EventEmitter();
      bag.listen(source, 'go', handler);
      return source;
    },
    own: (bag) => own(bag, gsap.to({ x: 0 }, { x: 1 })),
    'waitFor an event'(bag) {
      const source = new EventEmitter();
      return [source, script(bag, () => waitFor(source, 'go'))];
    },
    'waitFor a tween'(bag) {
      const tween = gsap.to({ x: 0 }, { x: 1 });
      return [tween, script(bag, () => waitFor(tween))];
    },
    'waitFor a promise'(bag) {
      const promise = new Promise(handler);
      return [promise, script(bag, () => waitFor(promise))];
    },
  };

  describe.each(Object.entries(uses))('%s', (_, use) => {
    test.each([
      ['disposed', false],
      ['weak', true],
    ])('does not keep the owner of a %s bag', async (__, weak) => {
      const bus = new EventBus();
      const kept: unknown[] = [];
      const isOwnerFreed = await isFreed(() => {
        const owner = {};
        const bag = bus.bag(owner, { weak });
        kept.push(use(bag));
        if (!weak) bag.dispose();
        return owner;
      });
      await collectGarbage();
      expect([isOwnerFreed, gsapTweenCount(), bus.hasListeners(Tick)]).toEqual([true, 0, false]);
      const sources = kept.flat().filter((each) => each instanceof EventEmitter);
      expect(sources.flatMap((source) => source.eventNames())).toEqual([]);
    });
  });

  test.each(['before', 'after'])(
    'a listener does not keep a source that gets a weak bag %s it',
    async (when) => {
      const bus = new EventBus();
      const bag = bus.bag();
      const isSourceFreed = await isFreed(() => {
        const source = new EventEmitter();
        if (when === 'after') bag.listen(source, 'go', handler);
        bus.bag(source, { weak: true }).listen(source, 'go', handler);
        bag.listen(source, 'go', handler);
        return source;
      });
      expect([isSourceFreed, bag.disposed]).toEqual([true, false]);
    },
  );

  test('a handler is not called once the owner of its weak bag has been collected', async () => {
    const { log, note } = recorder();
    const [bus, source] = [new EventBus(), new EventEmitter()];
    bus.bag({}, { weak: true }).listen(source, 'go', note('called'));
    await nextTask();
    collectNow();
    source.emit('go');
    expect(log).toEqual([]);
    await collectGarbage();
    expect(source.listenerCount('go')).toBe(0);
  });

  test.each([
    ['with', true],
    ['without', false],
  ])('a bag that has owned 100,000 tweens %s ticks stays small', async (_, hasTicks) => {
    const bus = new EventBus();
    const bag = bus.bag();
    const bytes = await bytesKeptBy(() => {
      for (let round = 0; round < 1000; round++) {
        for (let i = 0; i < 100; i++) void own(bag, gsap.to({ x: 0 }, { x: 1, lazy: false }));
        advanceGsap(1000);
        if (hasTicks) bus.emit(new Tick(1000));
      }
    });
    expect([bytes < FLAT_BYTES, bag.disposed]).toEqual([true, false]);
  });

  test('a bag that has had 100,000 listeners stays small', async () => {
    const [bag, source] = [new EventBus().bag(), new EventEmitter()];
    const bytes = await bytesKeptBy(() => {
      for (let i = 0; i < 100_000; i++) {
        bag.listen(source, 'go', () => {}, { once: true });
        source.emit('go');
      }
    });
    expect([bytes < FLAT_BYTES, bag.disposed]).toEqual([true, false]);
  });
});
