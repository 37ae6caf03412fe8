import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type PhaserTypes from 'phaser';
import { onTestFinished } from 'vitest';
import { bootGame, stubCanvasAndImages } from './phaser-boot.js';

export type Phaser = typeof PhaserTypes;

stubCanvasAndImages();

/** Out of the compiler's sight, as both versions declare the same global types. */
const load = createRequire(resolve('package.json'));
export const PHASERS = ['phaser', 'phaser-3/dist/phaser.js'].map((name) => load(name) as Phaser);

/** A real game whose frames the test takes. Its first scene is running. */
export async function startGame(Phaser: Phaser, ...scenes: PhaserTypes.Scene[]) {
  const game = await bootGame(Phaser, scenes);
  const frame = (deltaMs = 10) => game.headlessStep(0, deltaMs);
  onTestFinished(() => game.scene.scenes.forEach((scene) => scene.sys.shutdown()));
  return { game, frame };
}
