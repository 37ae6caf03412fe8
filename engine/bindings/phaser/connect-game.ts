import type { Game } from 'phaser';
import { assertArgument, isFunction } from '../../core/internal/checks.js';
import type { Publisher } from '../../index.js';
import { TickEmitter } from '../../loop/tick-emitter.js';
import type { LoopHandle, TickerOptions } from '../../loop/types.js';
import { assertPhaserVersion } from './version.js';

/** Makes one more handle on a game's loop, which runs for as long as any of them is active. */
type CreateHandle = () => LoopHandle;

const loopsByGame = new WeakMap<Game, Map<Publisher, CreateHandle>>();

function run(
  game: Game,
  loop: TickEmitter,
  { profiler }: TickerOptions,
  forget: () => void,
): CreateHandle {
  const handles = new Set<LoopHandle>();
  const shouldContinue = (): boolean =>
    handles.size > 0 && !game.isPaused && !Reflect.get(game, 'pendingDestroy');
  const listeners = Object.entries({
    prestep: () => profiler?.beginFrame(),
    // By now Phaser has paused and started the scenes that asked for it, so a scene's bag gets a
    // tick in just those frames in which the scene gets an update.
    poststep: (_time: number, deltaMs: number) => loop._frame(deltaMs, shouldContinue),
    postrender: () => profiler?.endFrame(),
    destroy: () => handles.forEach((handle) => handle.dispose()),
  });
  for (const [name, listener] of listeners) game.events.on(name, listener);

  return () => {
    const handle = loop._createHandle(() => {
      handles.delete(handle);
      if (handles.size > 0) return;
      for (const [name, listener] of listeners) game.events.off(name, listener);
      forget();
    });
    handles.add(handle);
    return handle;
  };
}

/**
 * Emits `Tick` and then flushes the queue, after the scenes' updates on each step of a Phaser game,
 * or at a fixed step. An error that the bus throws is reported as uncaught, and the game goes on.
 * Calls with the same game and bus share one loop, whose first options stand.
 *
 * @example
 * const loop = connectGame(game, bus, { stepMs: 1000 / 60 });
 * loop.dispose();
 */
export function connectGame(game: Game, bus: Publisher, options: TickerOptions = {}): LoopHandle {
  assertArgument(isFunction(game?.headlessStep), 'a Phaser Game', game);
  assertPhaserVersion(game);
  const loop = new TickEmitter(bus, options);
  const loops = loopsByGame.get(game) ?? new Map<Publisher, CreateHandle>();
  const createHandle = loops.get(bus) ?? run(game, loop, options, () => loops.delete(bus));
  loopsByGame.set(game, loops.set(bus, createHandle));
  return createHandle();
}
