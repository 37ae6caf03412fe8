import { EventBus } from 'knell';
import { connect } from 'knell/phaser';
import type { GameObjects, Scene } from 'phaser';
import { onTestFinished } from 'vitest';
import { type Phaser, PHASERS, startGame } from './headless-phaser.js';

export const EACH_PHASER = PHASERS.map((Phaser) => [Phaser.VERSION, Phaser] as const);

/** Phaser's tweens read the real clock. This gives them the time of each step of the game. */
function useStepTime(scene: Scene): void {
  let stepMs = 0;
  scene.game.events.on('prestep', (_time: number, deltaMs: number) => (stepMs = deltaMs));
  scene.tweens.getDelta = () => stepMs;
}

/** A game with two running scenes, which is not connected yet. Each frame lasts 10 ms. */
export async function startScenes(Phaser: Phaser) {
  const [scene, other] = [new Phaser.Scene('main'), new Phaser.Scene('other')];
  const { game, frame } = await startGame(Phaser, scene, other);
  game.scene.start('other');
  [scene, other].forEach(useStepTime);
  const bus = new EventBus();
  return {
    bus,
    game,
    scene,
    other,
    frames(count = 1): void {
      for (let done = 0; done < count; done++) frame();
    },
    /** Lets promises settle after each frame. */
    async framesAsync(count = 1): Promise<void> {
      for (let done = 0; done < count; done++) {
        frame();
        await new Promise((resolve) => setImmediate(resolve));
      }
    },
    addSprite: (): GameObjects.Sprite => scene.add.sprite(0, 0, '__DEFAULT'),
    /** Connects the game until the test ends. */
    connectBus(to = bus, options?: Parameters<typeof connect>[2]) {
      const connection = connect(game, to, options);
      onTestFinished(() => connection.dispose());
      return connection;
    },
  };
}

export async function startConnected(Phaser: Phaser) {
  const world = await startScenes(Phaser);
  return { ...world, connection: world.connectBus() };
}
