import type { EventBus } from 'knell';
import * as binding from 'knell/phaser';
import type PhaserTypes from 'phaser';
import { bootGame, stubCanvasAndImages } from '../../support/phaser-boot.js';
import type { Engine, SpriteContestant } from '../contestants/sprite-contestant.js';
import { type SpriteJob, timeFrames } from './sprite-frames.js';

/** Phaser needs a page as it loads, so Node gets the globals of happy-dom. */
export async function loadPhaser(): Promise<typeof PhaserTypes> {
  if (typeof window === 'undefined') {
    const page = new (await import('happy-dom')).Window();
    for (const name of [...Object.keys(page), 'navigator', 'document', 'location', 'screen'])
      if (!(name in globalThis)) Reflect.set(globalThis, name, Reflect.get(page, name));
    stubCanvasAndImages();
  }
  return (await import('phaser')).default;
}

export async function time(contestant: SpriteContestant, job: SpriteJob): Promise<number> {
  const Phaser = await loadPhaser();
  const scene = new Phaser.Scene('bench');
  await bootGame(Phaser, [scene]);

  class Unit extends Phaser.GameObjects.Sprite {
    health = 0;
    ageMs = 0;
  }
  const createSprite = () => new Unit(scene, 0, 0, '__DEFAULT');
  const engine = {
    createSprite: job.isOnStage ? () => scene.add.existing(createSprite()) : createSprite,
    destroyEvent: 'destroy',
    connect: 'connect' in binding ? (bus: EventBus) => binding.connect(scene.game, bus) : undefined,
    bagFor: binding.bagFor,
  };
  return timeFrames(contestant(engine as unknown as Engine), job);
}
