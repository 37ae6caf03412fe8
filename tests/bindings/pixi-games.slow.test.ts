/** Small games on a connected Pixi, with the real GSAP. */
import { connectedPixi, headlessApp } from '../support/connected-pixi.js';
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { bagFor, connect } from 'knell/pixi';
import { after, every, script, wait } from 'knell/time';
import { Container } from 'pixi.js';
import { describe, expect, test, vi } from 'vitest';
import { nextTask, Ping } from '../support/fixtures.js';
import { collectGarbage } from '../support/memory.js';
import { seededRandom } from '../support/seeded-random.js';

/** Plays a game that does not use Knell, and returns what was on screen and which callbacks ran. */
async function play(seed: number, isConnected: boolean): Promise<string[]> {
  const { app, stage, frame } = headlessApp();
  const loop = isConnected ? connect(app, new EventBus(), { gsap }) : undefined;
  const { below, pick } = seededRandom(seed);
  const layers = [stage.addChild(new Container()), stage.addChild(new Container())];
  const pool: Container[] = [];
  const log: string[] = [];
  const pieces = (): Container[] => layers.flatMap((layer) => layer.children);
  // No tween ends exactly on a frame, where a rounding error could decide the frame.
  const duration = (): number => 0.053 + below(8) / 20;
  const noting = (name: string) => ({ duration: duration(), onComplete: () => log.push(name) });

  function recycle(piece: Container): void {
    if (!piece.parent) return;
    gsap.killTweensOf(piece.skew);
    piece.removeFromParent();
    pool.push(piece);
  }

  function spawn(): void {
    const piece = pool.pop() ?? new Container();
    gsap.to(piece.skew, { x: 1, duration: 0.31, repeat: -1, yoyo: true });
    pick(layers).addChild(piece);
    gsap.from(piece.scale, { x: 0, ...noting('grown') });
  }

  const actions: ((piece: Container) => unknown)[] = [
    spawn,
    spawn,
    recycle,
    (piece) => pick(layers).addChild(piece),
    (piece) => gsap.to(piece, { x: below(100), overwrite: 'auto', ...noting('moved') }),
    (piece) => gsap.to(piece, { y: 9, duration: duration(), onComplete: () => recycle(piece) }),
    (piece) => gsap.to(piece, { y: 0, duration: duration() }).then(() => log.push('awaited')),
    (piece) => gsap.to(piece, { x: 5, ...noting('fast') }).timeScale(2),
    (piece) =>
      gsap
        .timeline()
        .to(piece, { x: 7, ...noting('first') })
        .call(spawn),
    () => gsap.to(pieces(), { rotation: below(6), stagger: 0.02, ...noting('turned') }),
    () => gsap.delayedCall(duration(), spawn),
    (piece) => {
      gsap.killTweensOf([piece, piece.scale, piece.skew]);
      piece.destroy();
    },
  ];

  for (let count = 0; count < 60; count++) {
    if (pieces().length < 3) spawn();
    else void pick(actions)(pick(pieces()));
    frame(50);
    await Promise.resolve();
    const values = pieces().flatMap(({ x, y, rotation, scale, skew }) => [
      x,
      y,
      rotation,
      scale.x,
      skew.x,
    ]);
    log.push(values.map((value) => Math.round(value * 997)).join());
  }
  loop?.dispose();
  gsap.globalTimeline.clear();
  return log;
}

test.each([1, 2, 3, 4, 5, 6])('the connect line alone does not change game %i', async (seed) => {
  const without = await play(seed, false);
  expect(await play(seed, true)).toEqual(without);
});

describe('a board that awaits a piece', () => {
  const shrink = (piece: Container) => gsap.to(piece.scale, { x: 0, duration: 0.3 });
  const POPS: Record<string, (piece: Container) => Promise<unknown>> = {
    'await tween': async (piece) => void (await shrink(piece)),
    'wait for a time': (piece) => wait(piece, 300),
    'wait for a tween': (piece) => wait(piece, shrink(piece)),
    script: (piece) => script(piece, async (own) => void (await own.wait(shrink(piece)))).finished,
  };
  const FATES: Record<string, [cause: RegExp, (piece: Container) => unknown]> = {
    destroyed: [/destroyed|disposed|ended/, (piece) => piece.destroy()],
    pooled: [/left/, (piece) => piece.removeFromParent()],
    'pooled and reused at once': [
      /left/,
      (piece) => piece.parent!.addChild(piece.parent!.removeChild(piece)),
    ],
    'removed with its parent': [/left/, (piece) => piece.parent!.removeFromParent()],
  };

  async function run(pop: string, fate: string) {
    const errors: unknown[] = [];
    const { add, frame } = connectedPixi(
      { gsap },
      new EventBus({ onError: (error) => errors.push(error) }),
    );
    const board = add();
    class Piece extends Container {}
    const piece = add(board).addChild(new Piece());
    const next = vi.fn();
    script(board, async () => {
      await POPS[pop]!(piece);
      next();
    });
    frame();
    FATES[fate]![1](piece);
    frame(201);
    await nextTask();
    return { next, errors };
  }

  describe.each(Object.keys(FATES))('that is %s', (fate) => {
    test.each(['await tween', 'script'])('goes on, with %s', async (pop) => {
      const { next, errors } = await run(pop, fate);
      expect(next).toHaveBeenCalledOnce();
      expect(errors).toEqual([]);
    });

    test.each(['wait for a time', 'wait for a tween'])('gets the cause, with a %s', async (pop) => {
      const { next, errors } = await run(pop, fate);
      expect(next).not.toHaveBeenCalled();
      expect(errors).toHaveLength(1);
      expect(String(errors[0])).toContain('Piece');
      expect(String(errors[0])).toMatch(FATES[fate]![0]);
    });
  });
});

describe('off stage', () => {
  /** Gives a sprite one of each thing that could keep it alive. Each one notes its name. */
  function equip(sprite: Container, page: EventTarget, log: string[]): void {
    bagFor(sprite)
      .on(Ping, () => log.push('Ping'))
      .listen(page, 'resize', () => log.push('resize'));
    every(sprite, 100, () => log.push('every'));
    after(sprite, 1000, () => log.push('after'));
    gsap.to(sprite, { x: 100, duration: 1, repeat: -1 });
    gsap.timeline({ repeat: -1 }).to([sprite.scale, sprite.parent], { y: 2 });
  }

  test('a removed screen is collected', async () => {
    const { add, frame } = connectedPixi();
    const page = new EventTarget();
    function show(isRemoved: boolean): WeakRef<Container> {
      const screen = add();
      equip(add(screen), page, []);
      frame();
      if (isRemoved) screen.removeFromParent();
      return new WeakRef(screen);
    }
    const [kept, removed] = [show(false), show(true)];
    frame();
    await collectGarbage();
    expect(removed.deref()).toBeUndefined();
    expect(kept.deref()).toBeDefined();
    page.dispatchEvent(new Event('resize'));
  });

  test('a pooled sprite comes back with everything that is endless', async () => {
    const { add, stage, bus, frame } = connectedPixi();
    const [sprite, page, log] = [add(), new EventTarget(), [] as string[]];
    function playFrame(): void {
      bus.emit(new Ping());
      page.dispatchEvent(new Event('resize'));
      frame();
    }
    equip(sprite, page, log);
    sprite.removeFromParent();
    await collectGarbage();
    playFrame();
    stage.addChild(sprite);
    playFrame();
    expect(log).toEqual(['Ping', 'resize', 'every']);
    expect(sprite.x).toBeCloseTo(10);
    frame(1000);
    expect(log).not.toContain('after');
  });
});
