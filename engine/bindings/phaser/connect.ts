import type { Game } from 'phaser';
import { assertArgument, type LoopHandle, type TickerOptions } from '../../extend/index.js';
import type { EventBus } from '../../index.js';
import { followGsap, type GsapOption, splitGsapOption } from '../gsap/follow.js';
import { callAll } from '../share.js';
import { connectGame } from './connect-game.js';
import { isGame, phaser } from './engine.js';
import { createExamples } from './examples.js';
import { followAnimations } from './follow-animations.js';
import { followTree } from './follow-tree.js';
import { followTweens, isTarget } from './follow-tweens.js';
import type { Undo } from './patches.js';

/** The options of `connect`. */
export interface ConnectOptions extends TickerOptions, GsapOption {}

/**
 * Calls a function as soon as the game has its system scene. Since Phaser 3.70, `systemready` comes
 * before the first scene starts. Earlier versions emit only `ready`, which comes after.
 */
function whenBooted(game: Game, callback: () => void): Undo {
  const names = ['systemready', 'ready'];
  const cancel = (): void => names.forEach((name) => game.events.off(name, run));
  function run(): void {
    cancel();
    callback();
  }
  if (game.scene.systemScene) callback();
  else for (const name of names) game.events.on(name, run);
  return cancel;
}

/**
 * Connects a Phaser game to a bus. It emits `Tick` as `connectGame` does, and makes the bags of that
 * bus follow the game:
 *
 * - `bagFor` needs no bus, and the functions of `knell/time` accept a scene or a game object.
 * - An object's bag is a child of the bag of its container or layer, or else of its scene.
 * - An object leaves when it or its container becomes inactive. Its waits, scripts and finite
 *   timers end. Until it is active again, it gets no `Tick` and its endless timers stand still.
 * - Tweens, sprite animations and particle emitters pause and slow with their object's bag.
 *
 * @param game - The Phaser game. It need not have booted.
 * @param bus - The bus.
 * @param options - The options of `connectGame`, and `gsap`.
 * @returns A handle. The connection lasts until it is disposed, or the game is destroyed.
 * @throws `TypeError` if an argument or an option is wrong, the game has been destroyed, or Phaser
 * is older than 3.60.
 * @example
 * connect(new Phaser.Game(config), bus);
 */
export function connect(game: Game, bus: EventBus, options: ConnectOptions = {}): LoopHandle {
  assertArgument(isGame(game), 'a Phaser Game', game);
  assertArgument(arguments.length <= 3, 'no argument after the options', arguments[3]);
  const [gsap, loopOptions] = splitGsapOption(options);
  const undos: Undo[] = [];
  const handle = phaser.connectWith(
    game,
    bus,
    () => connectGame(game, bus, loopOptions),
    callAll(undos),
  );
  undos.push(
    whenBooted(game, () => {
      const examples = createExamples(game.scene.systemScene);
      undos.push(...followTree(examples), followAnimations(game, examples));
      undos.push(...followTweens(game, examples));
    }),
  );
  if (gsap)
    undos.push(followGsap(gsap, phaser, (target) => (isTarget(target) ? target : undefined)));
  return handle;
}
