import type { Game } from 'phaser';
import {
  assertArgument,
  hasMethods,
  type LoopHandle,
  TickEmitter,
  type TickerOptions,
} from '../../extend/index.js';
import type { Publisher } from '../../index.js';
import { assertPhaserVersion } from './version.js';

/**
 * Creates one more handle on a game's loop. The loop runs until all of its handles are disposed.
 */
type CreateHandle = () => LoopHandle;

const loopsByGame = new WeakMap<Game, Map<Publisher, CreateHandle>>();

/** Connects a loop to the game's events. `forget` is called when the last handle is disposed. */
function connectLoop(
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
    // Before this event, Phaser has applied the requests to pause and start scenes. A scene's bag
    // therefore receives a tick in exactly the frames in which the scene gets an update.
    poststep: (_time: number, deltaMs: number) => loop.frame(deltaMs, shouldContinue),
    postrender: () => profiler?.endFrame(),
    destroy: () => handles.forEach((handle) => handle.dispose()),
  });
  for (const [name, listener] of listeners) game.events.on(name, listener);

  return () => {
    const handle = loop.createHandle(() => {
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
 * Calls with the same game and bus share one loop, which keeps the options of the first call.
 *
 * @param game - The Phaser game.
 * @param bus - The bus to emit on.
 * @param options - The length of a fixed step, the most steps in one frame, and a profiler.
 * @returns A handle. The loop runs until the handle of every call is disposed, or the game is
 * destroyed.
 * @throws `TypeError` if an argument or an option is wrong, or Phaser is older than 3.60.
 * @example
 * const loop = connectGame(game, bus, { stepMs: 1000 / 60 });
 * loop.dispose();
 */
export function connectGame(game: Game, bus: Publisher, options: TickerOptions = {}): LoopHandle {
  assertArgument(hasMethods(game, 'headlessStep'), 'a Phaser Game', game);
  assertPhaserVersion(game);
  const loop = new TickEmitter(bus, options);
  const loops = loopsByGame.get(game) ?? new Map<Publisher, CreateHandle>();
  const createHandle = loops.get(bus) ?? connectLoop(game, loop, options, () => loops.delete(bus));
  loopsByGame.set(game, loops.set(bus, createHandle));
  return createHandle();
}
