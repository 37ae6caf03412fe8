import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type PhaserTypes from 'phaser';
import { onTestFinished } from 'vitest';
import { stubCanvasAndImages } from './canvas-stub.js';

export type Phaser = typeof PhaserTypes;

stubCanvasAndImages();

/** Out of the compiler's sight, as both versions declare the same global types. */
const load = createRequire(resolve('package.json'));
export const PHASERS = ['phaser', 'phaser-3/dist/phaser.js'].map((name) => load(name) as Phaser);

/** A real game whose frames the test takes. Its first scene is running. */
export async function startGame(Phaser: Phaser, ...scenes: PhaserTypes.Scene[]) {
  const game = new Phaser.Game({
    type: Phaser.HEADLESS,
    banner: false,
    audio: { noAudio: true },
    scene: scenes,
  });
  game.loop.start = () => game.loop;
  if (!game.isRunning) await new Promise((resolve) => game.events.once('ready', resolve));
  const frame = (deltaMs = 10) => game.headlessStep(0, deltaMs);
  onTestFinished(() => game.scene.scenes.forEach((scene) => scene.sys.shutdown()));
  return { game, frame };
}
