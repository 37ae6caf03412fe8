// @vitest-environment happy-dom
import { bagFor } from 'knell/phaser';
import { own, pause, scaleTime } from 'knell/time';
import type { GameObjects, Scene } from 'phaser';
import { describe, expect, test } from 'vitest';
import { EACH_PHASER, startConnected, startScenes } from '../support/connected-phaser.js';

/** Plays an animation with one long frame, so that `playedMs` shows all of its time. */
function play(sprite: GameObjects.Sprite): GameObjects.Sprite {
  const { anims } = sprite.scene;
  if (!anims.exists('idle'))
    anims.create({ key: 'idle', frames: [{ key: '__DEFAULT' }], duration: 1e6 });
  return sprite.play('idle');
}

const playedMs = (sprite: GameObjects.Sprite) => sprite.anims.accumulator;

/** Emits one particle in each update. */
const addFountain = (scene: Scene, more?: object) =>
  scene.add.particles(0, 0, '__DEFAULT', { lifespan: 1000, frequency: 0, ...more });

describe.each(EACH_PHASER)('Phaser %s', (_, Phaser) => {
  test('a sprite with no bag pauses and slows with its ancestor, while the others play on', async () => {
    const { scene, frames, addSprite } = await startConnected(Phaser);
    const [inside, outside] = [play(addSprite()), play(addSprite())];
    const panel = scene.add.container(0, 0, [scene.add.container(0, 0, [inside])]);
    const effect = pause(panel);
    frames(2);
    expect(playedMs(inside)).toBe(0);
    expect(inside.anims.isPlaying).toBe(true);
    expect(playedMs(outside)).toBe(20);
    bagFor(panel).timeScale = 0.5;
    effect.dispose();
    frames(2);
    expect(playedMs(inside)).toBe(10);
  });

  test('a sprite that is added or played during the pause stands still until it is moved out', async () => {
    const { scene, frames, addSprite } = await startConnected(Phaser);
    const panel = scene.add.container();
    pause(panel);
    const sprite = addSprite();
    panel.add(sprite);
    play(sprite);
    frames(2);
    panel.remove(sprite);
    frames();
    expect(playedMs(sprite)).toBe(10);
  });

  test("an inactive container's sprite plays on", async () => {
    const { scene, frames, addSprite } = await startConnected(Phaser);
    const sprite = play(addSprite());
    bagFor(sprite);
    pause(addSprite());
    scene.add.container(0, 0, [sprite]).setActive(false);
    frames(2);
    expect(playedMs(sprite)).toBe(20);
  });

  test('an animation that is also passed to own is scaled once', async () => {
    const { frames, addSprite } = await startConnected(Phaser);
    const sprite = play(addSprite());
    own(sprite, sprite.anims);
    scaleTime(sprite, 0.5);
    frames(2);
    expect(playedMs(sprite)).toBe(10);
  });

  test('a pause from before the connection counts, until the connection ends', async () => {
    const { bus, scene, frames, addSprite, connectBus } = await startScenes(Phaser);
    const sprite = play(addSprite());
    bagFor(scene.add.container(0, 0, [sprite]), bus).disable();
    const connection = connectBus();
    frames(2);
    connection.dispose();
    frames();
    expect(playedMs(sprite)).toBe(10);
  });

  test("a pause in one game outlasts another game's connection", async () => {
    const [first, second] = [await startConnected(Phaser), await startConnected(Phaser)];
    const [sprite, disposedBagsOwner] = [play(second.addSprite()), first.addSprite()];
    pause(second.scene);
    pause(first.scene);
    bagFor(disposedBagsOwner).dispose();
    first.connection.dispose();
    second.frames(2);
    expect(playedMs(sprite)).toBe(0);
  });

  test('an emitter emits nothing during a pause, and fastForward still works', async () => {
    const { scene, frames } = await startConnected(Phaser);
    const fountain = addFountain(scene);
    frames(2);
    pause(scene);
    frames(2);
    expect(fountain.getAliveParticleCount()).toBe(2);
    expect(fountain.active).toBe(true);
    fountain.fastForward(30, 10);
    expect(fountain.getAliveParticleCount()).toBe(5);
  });

  test("a particle's life and its animation are each slowed once", async () => {
    const { scene, frames, addSprite } = await startConnected(Phaser);
    play(addSprite());
    const particle = addFountain(scene, { anim: 'idle' }).emitParticle(1)!;
    scaleTime(scene, 0.5);
    frames(2);
    expect(particle.lifeCurrent).toBe(990);
    expect(particle.anims!.accumulator).toBe(10);
  });

  test("Phaser's own update runs again once nothing is paused or scaled", async () => {
    const { scene, frames, addSprite } = await startConnected(Phaser);
    const { prototype } = Phaser.Animations.AnimationState;
    const { update } = prototype;
    const [sprite, doomed] = [addSprite(), addSprite()];
    const panel = scene.add.container(0, 0, [sprite]);
    const bag = bagFor(sprite);
    const effect = pause(panel);
    pause(doomed);
    bag.dispose();
    doomed.destroy();
    frames();
    expect(prototype.update).not.toBe(update);
    effect.dispose();
    frames();
    expect(prototype.update).toBe(update);
  });
});
