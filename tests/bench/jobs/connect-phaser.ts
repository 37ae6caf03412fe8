/** What `connect` costs in Phaser, beside the same work with no Knell. */
import { EventBus } from 'knell';
import { connect } from 'knell/phaser';
import { pause } from 'knell/time';
import { bootGame } from '../../support/phaser-boot.js';
import type { ConnectJob } from './connect.js';
import { meanFrameMs } from './measure.js';
import { loadPhaser } from './phaser.js';

const FRAME_MS = 16;

/** The sprites are in containers of 100, since Phaser searches a container to remove a child. */
async function createWorld({ hasKnell, crowd }: ConnectJob) {
  const Phaser = await loadPhaser();
  const scene = new Phaser.Scene('bench');
  const game = await bootGame(Phaser, [scene]);
  if (hasKnell) connect(game, new EventBus());
  scene.tweens.getDelta = () => FRAME_MS;
  const containers = Array.from({ length: crowd / 100 }, () => scene.add.container());
  const sprites = Array.from({ length: crowd }, (_, index) => {
    const sprite = scene.add.sprite(0, 0, '__DEFAULT');
    containers[index % containers.length]!.add(sprite);
    return sprite;
  });
  return { scene, sprites, frame: () => game.headlessStep(0, FRAME_MS) };
}

/** A frame in which half of the sprites have a tween, and a fiftieth of the tweens are replaced. */
export async function tweens(_: unknown, job: ConnectJob): Promise<number> {
  const { scene, sprites, frame } = await createWorld(job);
  let count = 0;
  function step(): void {
    for (let i = 0; i < job.crowd / 100; i++, count++) {
      const targets = sprites[count % job.crowd];
      scene.tweens.add({ targets, x: count, y: count, duration: 50 * FRAME_MS });
    }
    frame();
  }
  // Every sprite has had a tween by the end of this.
  for (let i = 0; i < 100; i++) step();
  const ms = await meanFrameMs(step, job.timeMs);
  if (scene.tweens.getTweens().length !== job.crowd / 2)
    throw new Error('The wrong number of tweens was running');
  return ms;
}

/** Removes and adds a tenth of as many images, which have no bag and no tween. */
export async function plainChildren(_: unknown, job: ConnectJob): Promise<number> {
  const { scene } = await createWorld(job);
  const pairs = Array.from({ length: job.crowd / 10 }, () => {
    const image = scene.add.image(0, 0, '__DEFAULT');
    return [scene.make.container({ add: false }).add(image), image] as const;
  });
  return meanFrameMs(() => {
    for (const [container, image] of pairs) container.remove(image).add(image);
  }, job.timeMs);
}

/** Creates and destroys a hundredth of as many sprites, which have no bag and no tween. */
export async function plainSprites(_: unknown, job: ConnectJob): Promise<number> {
  const { scene } = await createWorld({ ...job, crowd: 0 });
  return meanFrameMs(() => {
    for (let i = 0; i < job.crowd / 100; i++) scene.add.sprite(0, 0, '__DEFAULT').destroy();
  }, job.timeMs);
}

async function animate(job: ConnectJob, isOnePaused: boolean): Promise<number> {
  const { scene, sprites, frame } = await createWorld(job);
  const frames = [{ key: '__DEFAULT' }, { key: '__WHITE' }];
  scene.anims.create({ key: 'walk', frames, frameRate: 10, repeat: -1 });
  for (const sprite of sprites) sprite.play('walk');
  if (isOnePaused && job.hasKnell) pause(sprites[0]!);
  return meanFrameMs(frame, job.timeMs);
}

/** A frame in which each sprite plays an animation. */
export const animations = (_: unknown, job: ConnectJob): Promise<number> => animate(job, false);

/** The same frame while one sprite is paused, so that each animation looks up its rate. */
export const animationsInPause = (_: unknown, job: ConnectJob): Promise<number> =>
  animate(job, true);
