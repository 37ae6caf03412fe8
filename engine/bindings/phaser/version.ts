import type { Game } from 'phaser';
import { oldEngineError } from '../old-engine-error.js';

/**
 * Throws a `TypeError` if the game is from before Phaser 3.60, which added `isPaused`. The binding
 * imports only Phaser's types, so it cannot read `VERSION`.
 *
 * @param game The game, which is missing for a destroyed scene or game object. Nothing is checked
 * in that case.
 */
export function assertPhaserVersion(game: Game | null | undefined): void {
  const isRealGame = game?.isBooted !== undefined;
  if (isRealGame && game.isPaused === undefined) throw oldEngineError('phaser', 'Phaser 3.60');
}
