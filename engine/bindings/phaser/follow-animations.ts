/** Makes sprite animations and particle emitters pause and slow with their objects' bags. */

import type { Game } from 'phaser';
import {
  childrenOf,
  type GameObject,
  isGameObject,
  parentOf,
  phaser,
  type PhaserObject,
  rateListeners,
} from './engine.js';
import type { Examples } from './examples.js';
import { type Around, type Undo, wrapMethod } from './patches.js';

/** The objects whose rate was not 1 when it last changed, in all connected games. */
const slowed = new Set<PhaserObject>();

/** This is quicker than `rateOf`, and most sprites play on while one enemy is stunned. */
function rateOf(object: GameObject, animation?: object): number {
  for (let each: PhaserObject | undefined = object; each; each = parentOf(each))
    if (slowed.has(each)) return phaser.rateOf(object, animation);
  return 1;
}

/** An update with no time would still emit particles, so at a rate of 0 there is no update. */
function updateAt(rate: number, update: Function, self: object, args: unknown[]): void {
  if (rate > 0) update.call(self, args[0], (args[1] as number) * rate);
}

/** The parent may also be a particle, whose time its emitter has already scaled. */
const updateAnimation: Around<{ isPlaying: boolean; parent: unknown }> = (update, anims, args) => {
  const { parent } = anims;
  const rate = anims.isPlaying && isGameObject(parent) ? rateOf(parent, anims) : 1;
  updateAt(rate, update, anims, args);
};

/** An emitter is `skipping` during `fastForward`, which is not the passing of time. */
const updateEmitter: Around<GameObject & { skipping: boolean }> = (update, emitter, args) =>
  updateAt(emitter.skipping ? 1 : rateOf(emitter), update, emitter, args);

/**
 * Wraps the updates only while some bag is paused or scaled, so that they cost nothing otherwise.
 * The wrappers are on the classes, so they also reach an object that has no bag, or is added later.
 */
export function followAnimations(game: Game, { anims, particles }: Examples): Undo {
  let undos: (Undo | undefined)[] | undefined;

  function onRateChange(object: PhaserObject, isAlive: boolean): void {
    if (!isAlive || phaser.rateOf(object) === 1) return void slowed.delete(object);
    slowed.add(object);
    if (undos) return;
    game.events.on('prestep', unwrapIfUnused);
    undos = [
      anims && wrapMethod(anims, 'update', updateAnimation),
      particles && wrapMethod(particles, 'preUpdate', updateEmitter),
    ];
  }

  /** An object whose bag was disposed has its ancestor's rate, and reports no further change. */
  function unwrapIfUnused(): void {
    for (const object of slowed) {
      if (phaser.rateOf(object) !== 1) return;
      slowed.delete(object);
    }
    unwrap();
  }

  function unwrap(): void {
    game.events.off('prestep', unwrapIfUnused);
    for (const undo of undos ?? []) undo?.();
    undos = undefined;
  }

  rateListeners.add(onRateChange);
  // A bag may have been paused before this connection began. The loop visits what it adds.
  const objects: PhaserObject[] = [...game.scene.scenes];
  for (const object of objects) {
    onRateChange(object, true);
    for (const child of childrenOf(object)) objects.push(child);
  }
  return () => {
    rateListeners.delete(onRateChange);
    for (const object of slowed) if (phaser.rateOf(object) === 1) slowed.delete(object);
    unwrap();
  };
}
