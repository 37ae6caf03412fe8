import type { Game } from 'phaser';
import {
  assertArgument,
  hasMethods,
  type LoopHandle,
  TickEmitter,
  type TickerOptions,
} from '../../extend/index.js';
import type { Publisher } from '../../index.js';
import { Sharing } from '../share.js';
import { assertPhaserVersion } from './version.js';

/** The emitter of each game and bus. */
const loops = /* @__PURE__ */ new Sharing<TickEmitter>();

/** Connects an emitter to the game's events, and returns the function that disconnects it. */
function emitTicks(game: Game, emitter: TickEmitter, { profiler }: TickerOptions): () => void {
  let isActive = true;
  const shouldContinue = (): boolean =>
    isActive && !game.isPaused && !Reflect.get(game, 'pendingDestroy');
  const listeners = Object.entries({
    prestep: () => profiler?.beginFrame(),
    // Before this event, Phaser has applied the requests to pause and start scenes. A scene's bag
    // therefore receives a tick in exactly the frames in which the scene gets an update.
    poststep: (_time: number, deltaMs: number) => emitter.frame(deltaMs, shouldContinue),
    postrender: () => profiler?.endFrame(),
  });
  for (const [name, listener] of listeners) game.events.on(name, listener);
  return () => {
    isActive = false;
    for (const [name, listener] of listeners) game.events.off(name, listener);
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
  const emitter = new TickEmitter(bus, options);
  const loop = loops.join(game, bus, () => [emitter, emitTicks(game, emitter, options)]);
  const onDestroy = (): void => handle.dispose();
  const handle = loop.value.createHandle(() => {
    game.events.off('destroy', onDestroy);
    loop.release();
  });
  game.events.on('destroy', onDestroy);
  return handle;
}
