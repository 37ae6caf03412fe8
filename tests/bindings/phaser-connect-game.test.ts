// @vitest-environment happy-dom
import { EventBus, Tick } from 'knell';
import { bagFor, connectGame, type TickerOptions } from 'knell/phaser';
import { Profiler } from 'knell/profiler';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, Ping } from '../support/fixtures.js';
import { PHASERS, startGame } from '../support/headless-phaser.js';

afterEach(() => void vi.unstubAllGlobals());

describe.each(PHASERS.map((Phaser) => [Phaser.VERSION, Phaser] as const))(
  'Phaser %s',
  (_, Phaser) => {
    async function connected(options?: TickerOptions, bus = new EventBus()) {
      const scene = new Phaser.Scene('main');
      const { game, frame } = await startGame(Phaser, scene, new Phaser.Scene('other'));
      const deltas: number[] = [];
      bus.on(Tick, ({ deltaMs }) => deltas.push(deltaMs));
      function ticksIn(ms: number): number[] {
        frame(ms);
        return deltas.splice(0);
      }
      return { bus, game, scene, ticksIn, loop: connectGame(game, bus, options) };
    }

    test('two scenes that run at once get one tick a frame, and then a flush', async () => {
      const { bus, game, ticksIn } = await connected();
      game.scene.start('other');
      bus.on(Tick, () => bus.enqueue(new Ping()));
      expect([game.scene.getScenes().length, ticksIn(10), ticksIn(25), bus.queued]).toEqual([
        2,
        [10],
        [25],
        0,
      ]);
    });

    test('every handle of a shared loop has its alpha', async () => {
      const { bus, game, loop, ticksIn } = await connected({ stepMs: 16 });
      const again = connectGame(game, bus);
      expect([ticksIn(20), loop.alpha, again.alpha]).toEqual([[16], 0.25, 0.25]);
    });

    test('connecting again shares the loop, which lasts until the last is disposed', async () => {
      const { bus, game, loop, ticksIn } = await connected();
      const again = connectGame(game, bus, { stepMs: 1 });
      expect(ticksIn(10)).toEqual([10]);
      loop.dispose();
      expect(ticksIn(10)).toEqual([10]);
      again.dispose();
      expect([ticksIn(10), game.events.listenerCount('postrender')]).toEqual([[], 0]);
      connectGame(game, bus, { stepMs: 5 });
      expect(ticksIn(10)).toEqual([5, 5]);
    });

    test("a scene's bag gets a tick in just the frames in which the scene is updated", async () => {
      const { bus, scene, ticksIn } = await connected();
      let log = '';
      scene.events.on('update', () => (log += 'u'));
      bagFor(scene, bus).on(Tick, () => (log += 't'));
      for (const step of ['bringToTop', 'pause', 'resume'] as const) {
        scene.scene[step]();
        ticksIn(10);
        log += '.';
      }
      expect(log).toBe('ut..ut.');
    });

    test('at a fixed step it carries the remainder, up to maxSteps', async () => {
      const { ticksIn } = await connected({ stepMs: 10, maxSteps: 2 });
      expect([6, 6, 1000, 8].map(ticksIn)).toEqual([[], [10], [10, 10], [10]]);
    });

    test.each(['pause', 'destroy', 'dispose'] as const)(
      'a handler that calls %s ends the steps',
      async (how) => {
        const { bus, game, loop, ticksIn } = await connected({ stepMs: 10 });
        bus.on(Tick, () => (how === 'dispose' ? loop.dispose() : game[how](false)));
        expect([ticksIn(40), ticksIn(40), loop.active]).toEqual([[10], [], how === 'pause']);
      },
    );

    test('when a handler throws, the error is reported and the frame goes on', async () => {
      const [reportError, drawn] = [vi.fn(), vi.fn()];
      vi.stubGlobal('reportError', reportError);
      const { bus, game, ticksIn } = await connected();
      game.events.on('postrender', drawn);
      bus.once(Tick, failWith('oops'));
      expect([ticksIn(10), reportError.mock.calls, drawn.mock.calls.length]).toEqual([
        [10],
        [['oops']],
        1,
      ]);
    });

    test("the profiler's frame spans the scenes' updates and the drawing", async () => {
      const bus = new EventBus();
      const profiler = new Profiler(bus);
      const { game, scene, ticksIn } = await connected({ profiler }, bus);
      scene.events.on('update', () => bus.emit(new Ping()));
      game.events.on('prerender', () => bus.emit(new Ping()));
      const begin = vi.spyOn(profiler, 'beginFrame');
      scene.events.once('preupdate', () => expect(begin).toHaveBeenCalledOnce());
      ticksIn(10);
      expect(profiler.frames).toMatchObject([{ emits: 3 }]);
    });

    test('bad arguments are refused', async () => {
      const { bus, game, scene } = await connected();
      expect(() => connectGame(scene as never, bus)).toThrow('a Phaser Game');
      expect(() => connectGame(game, undefined as never)).toThrow('an EventBus');
      expect(() => connectGame(game, bus, { stepMs: 0 })).toThrow('stepMs to be a finite number');
    });
  },
);
