import { gsap } from 'gsap';
import { EventBus, Tick } from 'knell';
import { Inspector } from 'knell/inspector';
import { Profiler } from 'knell/profiler';
import { after, own, script, waitFor } from 'knell/time';
import { expect, test } from 'vitest';
import { Hit, Ping, Pong } from '../support/fixtures.js';
import { bytesKeptBy, collectGarbage, collectNow, FLAT_BYTES, isFreed } from '../support/memory.js';
import { Button, Fade, lineOf, thisLine } from './external.js';
import { inspected, Knight, reasons } from './set-up.js';

test('it keeps no event, field, owner or closure alive, followed or not', async () => {
  const { bus, inspector } = inspected();
  const play = () => {
    const knight = new Knight(bus);
    const follower = inspector.follow(knight);
    const events = [new Hit(knight), Object.assign(new Ping(), { load: new Map() })];
    knight.mind.onSelf(Hit, () => after(knight, 1, () => bus.enqueue(events[1]!)));
    knight.mind.on(Ping, () => knight.destroy(), { filter: () => !!knight });
    bus.emit(events[0]!);
    bus.emit(new Tick(1));
    bus.flush();
    const held = [knight, knight.mind, ...events, ...Object.values(events[1]!)] as object[];
    return { follower, refs: held.map((each) => new WeakRef(each)) };
  };
  const { follower, refs } = play();
  await collectGarbage();
  expect(refs.map((ref) => ref.deref())).toEqual(Array(5).fill(undefined));
  expect(reasons(follower)).toEqual(['heard', 'heard', 'heard']);
  expect(inspector.log).toHaveLength(4);
});

test('with a profiler too, it keeps no source, tween, listener or owner alive', async () => {
  const { bus, inspector } = inspected();
  const profiler = new Profiler(bus, { captureSites: true, watchDestroyed: true });
  const play = () => {
    const [knight, button, fade] = [new Knight(bus), new Button(), new Fade()];
    const follower = inspector.follow(knight);
    const press = () => void (knight && bus.emit(new Ping()));
    const tween = own(knight, gsap.to({ x: 0 }, { x: 1, duration: 100 }));
    knight.mind.listen(button, 'click', press);
    script(knight, function* () {
      yield* waitFor(button, 'click');
      yield* waitFor(fade);
    });
    button.emit('click');
    profiler.endFrame();
    knight.destroy();
    return {
      follower,
      refs: [knight, button, fade, press, tween].map((each) => new WeakRef(each)),
    };
  };
  const { follower, refs } = play();
  // GSAP's global timeline remembers the tween that was added last.
  gsap.to({ x: 0 }, { x: 1 }).kill();
  await collectGarbage();
  expect(refs.map((ref) => ref.deref())).toEqual(Array(5).fill(undefined));
  expect(follower.subscriptions.map(({ label }) => label).join()).toBe(
    'GSAP tween,click,,click,Fade',
  );
  expect(profiler.summary().handlers).toHaveLength(2);
});

test('a row keeps its line when the bus compacts its rows', () => {
  const { bus, knight, inspector } = inspected();
  const burst = bus.bag();
  for (let count = 0; count < 20_000; count++) burst.child().on(Ping, knight.onHit);
  void new Profiler(bus, { captureSites: true });
  burst.on(Pong, knight.onHit);
  const line = knight.mind.listen(new Button(), 'click', knight.onHit) && thisLine();
  burst.dispose();
  expect(lineOf(inspector.follow(knight).subscriptions[0]!.site)).toBe(line);
});

test("following a weak bag's owner does not keep it, and an emit before its finalizer is safe", async () => {
  const { bus, inspector } = inspected();
  const { follower, ref } = (() => {
    const owner = {};
    bus.bag(owner, { weak: true }).on(Ping, Knight.prototype.onHit);
    return { follower: inspector.follow(owner), ref: new WeakRef(owner) };
  })();
  await new Promise((resolve) => setTimeout(resolve));
  collectNow();
  bus.emit(new Ping());
  expect([ref.deref(), reasons(follower)]).toEqual([undefined, []]);
  await expect.poll(() => follower.subscriptions[0]!.state).toBe('ended');
});

test('once disposed, neither it nor a follower keeps the bus or a living owner', async () => {
  const kept: unknown[] = [];
  const freed = await isFreed(() => {
    const { bus, knight, inspector } = inspected();
    knight.mind.on(Ping, () => after(knight, 1, () => knight));
    kept.push(inspector, inspector.follow(knight));
    bus.emit(new Ping());
    inspector.dispose();
    return knight;
  });
  expect([freed, kept.length]).toEqual([true, 2]);
});

test.each([false, true])(
  'its memory is bounded over endless chains and churn (frozen: %s)',
  async (frozen) => {
    const bus = new EventBus();
    const inspector = new Inspector(bus, { limit: 50 });
    const hero = new Knight(bus);
    const follower = inspector.follow(hero);
    bus.on(Ping, () => {
      const foe = new Knight(hero);
      foe.mind.onSelf(Hit, () => after(hero, 1, () => bus.enqueue(new Ping())));
      bus.emit(new Hit(foe));
      foe.destroy();
    });
    // The chain begins at an emit that never leaves the log.
    bus.on(Pong, () => bus.emit(new Ping()));
    bus.emit(new Pong());
    inspector.frozen = frozen;
    const play = (steps: number) => {
      for (; steps > 0; steps--) {
        bus.emit(new Tick(1));
        bus.flush();
      }
    };
    play(500);
    // Kept whole, the chain alone would take some 20 MB.
    expect(await bytesKeptBy(() => play(15_000))).toBeLessThan(FLAT_BYTES);
    expect(follower.log.at(-1)!.emit!.id).toBeGreaterThan(60_000);
  },
);
