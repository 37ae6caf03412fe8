import '../support/headless-pixi.js';
import { gsap } from 'gsap';
import { Entity, EventBus, GameEvent, Tick } from 'knell';
import { defineTweens } from 'knell/extend';
import { bagFor } from 'knell/pixi';
import * as time from 'knell/time';
import { after, all, createLoop, own, script, sleep, until, wait } from 'knell/time';
import { Container } from 'pixi.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FRAME_MS, player, repeat, startAudit, testMistakes } from './set-up.js';

class Opened extends GameEvent('Opened') {}
class Died extends GameEvent('Died') {
  readonly target: object;

  constructor(target: object) {
    super();
    this.target = target;
  }
}

class Knight extends Entity {
  health = 3;
}

const ignore = (): void => {};

/** Lets every pending promise settle. */
const settle = () => new Promise((resolve) => setImmediate(resolve));

function startKnell() {
  const bus = new EventBus();
  const audit = startAudit(bus);
  return { bus, bag: bus.bag(), audit, play: player(() => bus.emit(new Tick(FRAME_MS))) };
}

class Alarm {
  stop(): void {}
}

defineTweens((value) =>
  value instanceof Alarm ? { name: 'alarm', stop: ignore, setPaused: ignore } : undefined,
);

testMistakes(startKnell, [
  [
    'a sleep with no yield*',
    'unused wait',
    async ({ bag, play }, isMended) => {
      script(bag, function* () {
        if (isMended) yield* sleep(100);
        else sleep(100); // planted
        yield* sleep(100);
      });
      play(300);
      await settle();
    },
  ],
  [
    'an until that is called through the module and dropped',
    'unused wait',
    async (_, isMended) => {
      if (isMended) return;
      repeat(2, () => {
        // The door opens here.
        time.until(Opened); // planted
      });
      await settle();
    },
  ],
  [
    'an awaited sleep',
    'unused wait',
    async ({ bag, play }, isMended) => {
      const pause = (isMended ? wait(bag, 100) : sleep(100)) as Promise<void>; // planted
      play(200);
      await pause;
      await settle();
    },
  ],
  [
    'a once that misses its event during a pause',
    'missed event',
    ({ bus, bag, play }, isMended) => {
      const host = bag.child(undefined, { independent: isMended });
      host.once(Opened, ignore); // planted
      bag.disable();
      bus.emit(new Opened());
      bag.enable();
      play(3500);
    },
  ],
  [
    'a script that misses the death of its target',
    'missed event',
    ({ bus, bag, play }, isMended) => {
      const [boss, other] = [{}, {}];
      function* guard() {
        yield* until(Died, { target: boss });
      }
      script(bag, guard); // planted
      bag.disable();
      bus.emit(new Died(isMended ? other : boss));
      bus.emit(new Opened());
      play(3500);
    },
  ],
  [
    'an async wait that misses its event',
    'missed event',
    ({ bus, bag, play }, isMended) => {
      void wait(bag, Opened); // planted
      const pause = time.pause(bag);
      bus.emit(new Opened());
      pause.dispose();
      play(1000);
      if (isMended) bus.emit(new Opened());
      play(2500);
    },
  ],
  [
    'an await of a tween whose owner ends',
    'stopped tween',
    async ({ bag, play }, isMended) => {
      const tween = gsap.to({ x: 0 }, { x: 1, duration: 0.2 });
      void Promise.resolve(own(bag, tween)); // planted
      await settle();
      play(isMended ? 300 : 100);
      bag.dispose();
    },
  ],
  [
    'an await of a tween whose owner has already ended',
    'stopped tween',
    async ({ bag }, isMended) => {
      bag.dispose();
      const tween = own(bag, gsap.to({ x: 0 }, { x: 1 }));
      if (isMended) own(bag.child(), tween.restart()).restart();
      void Promise.resolve(tween); // planted
      await settle();
    },
  ],
  [
    'a parent bag in a second call of bagFor',
    'ignored parent',
    ({ bus, bag }, isMended) => {
      const sprite = new Container();
      bagFor(sprite, isMended ? bag : bus);
      bagFor(sprite, bag); // planted
      sprite.destroy();
      bagFor(sprite, bag);
    },
  ],
  [
    'an owned thing that only stops, in a paused bag',
    'cannot pause',
    ({ bag, play }, isMended) => {
      const thing = own(bag, isMended ? new Alarm() : { stop: ignore }); // planted
      own(bag, thing);
      play(300);
      bag.disable();
      play(300);
    },
  ],
  [
    'an owned thing that only pauses, in a slowed bag',
    'cannot pause',
    ({ bag, play }, isMended) => {
      const host = bag.child();
      own(host, new Alarm()); // planted
      if (isMended) host.clear();
      bag.timeScale = 0.5;
      play(300);
    },
  ],
  [
    'a timeout that changes a destroyed entity',
    'destroyed',
    ({ bus, play }, isMended) => {
      const knight = new Knight(bus);
      if (isMended) after(knight, 100, () => knight.health++);
      else setTimeout(() => knight.health++, 100); // planted
      knight.destroy();
      play(300);
    },
  ],
  [
    'a tween of a destroyed entity',
    'destroyed',
    ({ bus, play }, isMended) => {
      const knight = new Knight(bus);
      const tween = gsap.to(knight, { health: 0, repeat: -1 }); // planted
      if (isMended) own(knight, tween);
      knight.destroy();
      play(300);
    },
  ],
]);

test.each<[string, (game: ReturnType<typeof startKnell>) => unknown]>([
  [
    'a wait that is kept for later',
    () => {
      const kept = [
        // The first is short
        sleep(100),
        all([until(Opened)]),
      ];
      const rest = sleep(100);
      return [kept, rest];
    },
  ],
  [
    'a wait that nobody awaits',
    ({ bag }) => {
      void wait(bag, 100);
    },
  ],
  [
    'an event that is missed several times',
    ({ bus, bag }) => {
      bag.once(Opened, ignore).disable();
      repeat(2, () => bus.emit(new Opened()));
    },
  ],
  [
    'a missed tick, or an event that a filter might refuse',
    ({ bus, bag }) => {
      bag
        .once(Tick, ignore)
        .once(Opened, ignore, { filter: () => false })
        .disable();
      bus.emit(new Opened());
      bus.emit(new Tick(1));
      bag.enable();
    },
  ],
  [
    'a wait that missed its event before many others ended',
    ({ bus, bag }) => {
      const crowd = bus.bag();
      repeat(20_000, () => crowd.on(Opened, () => {}));
      bag.once(Opened, ignore).disable();
      bus.emit(new Opened());
      crowd.dispose();
      bus.emit(new Tick(1));
      bag.dispose();
    },
  ],
  [
    'a handler that returns an owned tween',
    async ({ bus, bag }) => {
      bag.on(Opened, () => own(bag, own(bag, gsap.to({ x: 0 }, { x: 1 }))));
      bus.emit(new Opened());
      await settle();
      bag.dispose();
    },
  ],
  [
    'a wait for a tween whose host ends',
    async ({ bag }) => {
      wait(bag, gsap.to({ x: 0 }, { x: 1 })).catch(ignore);
      await settle();
      bag.dispose();
    },
  ],
  [
    'a timeout whose event makes a handler change a destroyed entity',
    ({ bus }) => {
      const knight = new Knight(bus);
      bus.on(Opened, () => knight.health++);
      setTimeout(() => bus.emit(new Opened()), 100);
      knight.destroy();
    },
  ],
  [
    'a timeout that changes a pooled owner after one of its lifetimes',
    ({ bus }) => {
      const bullet = { x: 0 };
      setTimeout(() => bullet.x++, 100);
      bus.bag(bullet, { lifetime: true }).dispose();
    },
  ],
  [
    "a loop on a publisher of the user's own",
    () => {
      createLoop({ emit: ignore, flush: ignore } as never).frame(10);
    },
  ],
])('%s is no finding', async (_, run) => {
  const game = startKnell();
  await run(game);
  await settle();
  game.play(4000);
  expect(game.audit.findings).toEqual([]);
});

test('a once that is older than the audit has no line, and is no finding', () => {
  const bus = new EventBus();
  const bag = bus.bag().once(Opened, ignore);
  const audit = startAudit(bus);
  bag.disable();
  bus.emit(new Opened());
  vi.advanceTimersByTime(4000);
  expect(audit.findings).toEqual([]);
});

test('a wait that a bundle discards is found in its script, and one that it yields is not', async () => {
  const { audit } = startKnell();
  const origin = 'http://game.test';
  const code = 'function*a(){x=(0,t.sleep)(1);(0,t.sleep)(2)}';
  vi.stubGlobal('location', { origin });
  vi.stubGlobal('fetch', async () => new Response(code));
  onTestFinished(() => void vi.unstubAllGlobals());
  const { prepareStackTrace } = Error;
  onTestFinished(() => void (Error.prepareStackTrace = prepareStackTrace));
  for (const frame of [
    `${origin}/kept.js:1:28`,
    'file:///missing.js:1:1',
    `${origin}/lost.js:1:42`,
  ]) {
    Error.prepareStackTrace = () => `at ${frame}`;
    sleep(1);
    await Promise.resolve();
  }
  Error.prepareStackTrace = prepareStackTrace;
  await vi.waitFor(() => expect(audit.findings).not.toEqual([]), 30_000);
  expect(audit.findings).toMatchObject([{ site: `${origin}/lost.js:1:42` }]);
});

test('a wait is unchanged, and a bus is no longer watched, once the audit has ended', async () => {
  const { bus, audit } = startKnell();
  const kept = sleep(1);
  await settle();
  audit.dispose();
  const prepare = vi.fn();
  vi.stubGlobal('Error', prepare);
  bus.on(Opened, ignore);
  sleep(1);
  vi.unstubAllGlobals();
  expect(prepare).not.toHaveBeenCalled();
  expect('then' in kept).toBe(false);
});
