/** Starts Phaser without a screen, for the tests and the benchmarks. */
import type PhaserTypes from 'phaser';

/** Even a headless Phaser game draws on a canvas and loads images as it boots. happy-dom does neither. */
export function stubCanvasAndImages(): void {
  const context: object = new Proxy({}, { get: () => () => ({ data: [0, 0, 0, 0] }) });
  Object.assign(HTMLCanvasElement.prototype, { getContext: () => context });
  Object.defineProperty(HTMLImageElement.prototype, 'src', {
    set(this: HTMLImageElement) {
      this.width = this.height = 32;
      queueMicrotask(() => this.onload?.(new Event('load')));
    },
  });
}

/** Boots a headless game whose loop never runs by itself. Its first scene is running. */
export async function bootGame(Phaser: typeof PhaserTypes, scenes: PhaserTypes.Scene[]) {
  const game = new Phaser.Game({
    type: Phaser.HEADLESS,
    banner: false,
    audio: { noAudio: true },
    scene: scenes,
  });
  game.loop.start = () => game.loop;
  if (!game.isRunning) await new Promise((resolve) => game.events.once('ready', resolve));
  return game;
}
