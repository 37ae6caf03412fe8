import type { Game } from 'phaser';
import { oldEngineError } from '../old-engine-error.js';

/**
 * Throws a `TypeError` if the game is from before Phaser 3.60, which added `isPaused`. The binding
 * imports only Phaser's types, so it cannot read `VERSION`.
 *
 * @param game A destroyed scene or game object has no game, and then nothing is checked.
 */
export function assertPhaserVersion(game: Game | null | undefined): void {
  const isRealGame = game?.isBooted !== undefined;
  if (isRealGame && game.isPaused === undefined) throw oldEngineError('phaser', 'Phaser 3.60');
}
