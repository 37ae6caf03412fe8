// @vitest-environment happy-dom
import { gsap } from 'gsap';
import { bagFor } from 'knell/phaser';
import { own, pause, scaleTime, wait } from 'knell/time';
import type { Types } from 'phaser';
import { describe, expect, test, vi } from 'vitest';
import { EACH_PHASER, startConnected, startScenes } from '../support/connected-phaser.js';
import { advanceGsap } from '../support/gsap-clock.js';

/** Moves by 1 for each millisecond. Phaser spends a tween's first frame on starting it. */
const slide = (targets: unknown, more?: object) =>
  ({ targets, x: 100, duration: 100, ...more }) as Types.Tweens.TweenBuilderConfig;

describe.each(EACH_PHASER)('Phaser %s', (version, Phaser) => {
  /** A sprite in a container, in a connected game. */
  async function start() {
    const world = await startConnected(Phaser);
    const sprite = world.addSprite();
    const panel = world.scene.add.container(0, 0, [sprite]);
    return { ...world, sprite, panel, tweens: world.scene.tweens };
  }

  describe('pause and speed', () => {
    test("a tween stands still and slows with its target's ancestor, and keeps its own state", async () => {
      const { scene, tweens, sprite, panel, frames, addSprite } = await start();
      const [outsider, plain, onUpdate] = [addSprite(), { x: 0 }, vi.fn()];
      const tween = tweens.add(slide(sprite, { onUpdate }));
      tweens.addMultiple([slide(outsider), slide(plain)]);
      frames(2);
      const effect = pause(panel);
      frames(2);
      expect(sprite.x).toBe(10);
      expect(onUpdate).toHaveBeenCalledTimes(1);
      expect(tween.paused).toBe(false);
      expect(tweens.isTweening(sprite)).toBe(true);
      expect(outsider.x).toBe(30);
      effect.dispose();
      const slowMotion = scaleTime(scene, 0.5);
      frames(2);
      expect(sprite.x).toBe(20);
      expect(plain.x).toBe(50);
      slowMotion.dispose();
      frames();
      expect(sprite.x).toBe(30);
    });

    test('a tween follows its target into and out of a paused container', async () => {
      const { scene, tweens, sprite, frames } = await start();
      const box = scene.add.container();
      pause(box);
      tweens.add(slide(sprite));
      frames(2);
      box.add(sprite);
      frames(2);
      box.remove(sprite);
      frames();
      expect(sprite.x).toBe(20);
    });

    test('several targets follow the nearest ancestor that they share', async () => {
      const { tweens, sprite, panel, frames, addSprite } = await start();
      const sibling = addSprite();
      panel.add(sibling);
      tweens.add(slide([sprite, sibling]));
      pause(sprite);
      frames(2);
      pause(panel);
      frames(2);
      expect(sprite.x).toBe(10);
    });

    test('a chain slows during its own delay, and follows a tween that is added later', async () => {
      const { tweens, sprite, panel, frames, addSprite } = await start();
      const onStart = vi.fn();
      tweens.chain({ targets: sprite, delay: 20, onStart, tweens: [{ x: 9 }] });
      scaleTime(sprite, 0.5);
      frames(3);
      expect(onStart).not.toHaveBeenCalled();
      frames();
      expect(onStart).toHaveBeenCalledTimes(1);

      const late = addSprite();
      panel.add(late);
      tweens.chain({ tweens: [slide({ x: 0 }, { duration: 10 })] }).add([slide(late)]);
      pause(panel);
      frames(8);
      expect(late.x).toBe(0);
    });

    test('a tween that has finished is followed again when it is played again', async () => {
      const { tweens, sprite, frames } = await start();
      const tween = tweens.add(slide(sprite, { persist: true }));
      frames(12);
      scaleTime(sprite, 0.5);
      tween.restart();
      frames(3);
      expect(sprite.x).toBe(10);
    });

    test('a finite tween that begins during a pause plays, and releases the others of its target', async () => {
      const { tweens, sprite, frames } = await start();
      tweens.add(slide(sprite));
      tweens.add({ targets: sprite, angle: 90, duration: 100, repeat: -1 });
      pause(sprite);
      frames(2);
      tweens.add({ targets: sprite, y: 100, duration: 100 });
      frames(3);
      expect(sprite).toMatchObject({ x: 20, y: 20, angle: 0 });
    });

    test.each(['play', 'restart'] as const)(
      'a prepared tween or chain plays if %s is called during a pause',
      async (method) => {
        const { tweens, sprite, panel, frames, addSprite } = await start();
        const other = addSprite();
        panel.add(other);
        const tween = tweens.add(slide(sprite, { paused: true }));
        const chain = tweens.chain({ paused: true, tweens: [slide(other)] });
        pause(panel);
        tween[method]();
        chain[method]();
        frames(12);
        expect(sprite.x).toBe(100);
        expect(other.x).toBe(100);
      },
    );

    test('seek and forward are not scaled, and a paused tween can be killed', async () => {
      const { tweens, sprite, frames } = await start();
      const tween = tweens.add(slide(sprite));
      frames();
      pause(sprite);
      tween.forward(30);
      expect(sprite.x).toBe(30);
      tween.seek(60, 10);
      expect(sprite.x).toBe(50);
      tweens.killTweensOf(sprite);
      frames();
      expect(tweens.getTweens()).toHaveLength(0);
    });

    test('leaving does not stop a tween', async () => {
      const { tweens, sprite, frames } = await start();
      tweens.add(slide(sprite));
      sprite.setActive(false);
      frames(3);
      expect(sprite.x).toBe(20);
    });

    test.each([
      ['own', own],
      ['wait', (...args: Parameters<typeof wait>) => void wait(...args).catch(() => {})],
    ] as [string, Function][])('after %s, only that host decides the speed', async (_, give) => {
      const { scene, tweens, sprite, frames } = await start();
      scaleTime(scene, 0.5);
      give(scene, tweens.add(slide(sprite)));
      pause(sprite);
      frames(3);
      expect(sprite.x).toBe(10);
    });

    test("a follower's path pauses with it", async () => {
      const { scene, frames } = await start();
      const path = new Phaser.Curves.Path(0, 0).lineTo(100, 0);
      const follower = scene.add.follower(path, 0, 0, '__DEFAULT').startFollow(100);
      frames(3);
      const effect = pause(follower);
      frames(5);
      expect(follower.x).toBeCloseTo(20);
      effect.dispose();
      frames(10);
      expect(follower.x).toBeCloseTo(100);
    });

    test('tweens that began before connect are followed, until the connection ends', async () => {
      const { scene, frames, addSprite, connectBus } = await startScenes(Phaser);
      const sprite = addSprite();
      const path = new Phaser.Curves.Path(0, 0).lineTo(100, 0);
      const follower = scene.add.follower(path, 0, 0, '__DEFAULT').startFollow(100);
      scene.tweens.add(slide(sprite));
      const connection = connectBus();
      pause(scene);
      frames(3);
      expect(sprite.x).toBe(0);
      expect(follower.x).toBe(0);
      connection.dispose();
      frames(3);
      expect(sprite.x).toBe(20);
    });

    test('a tween of a game that is not connected is left alone', async () => {
      const { bus } = await start();
      const { scene, frames, addSprite } = await startScenes(Phaser);
      const sprite = addSprite();
      scene.tweens.add(slide(sprite));
      bagFor(sprite, bus).disable();
      frames(3);
      expect(sprite.x).toBe(20);
    });

    test("other code's wrapper of a slowed tween stays, and the tween regains its speed", async () => {
      const { tweens, sprite, frames } = await start();
      const tween = tweens.add(slide(sprite));
      const effect = scaleTime(sprite, 0.5);
      const update = vi.spyOn(tween, 'update');
      effect.dispose();
      frames(3);
      expect(update).toHaveBeenCalledTimes(3);
      expect(sprite.x).toBe(20);
    });
  });

  test("with the gsap option, GSAP's tween pauses with its sprite and never changes a destroyed one", async () => {
    const { bus, scene, addSprite, connectBus } = await startScenes(Phaser);
    connectBus(bus, { gsap });
    const [sprite, plain, onComplete] = [addSprite(), { x: 0 }, vi.fn()];
    gsap.to(sprite, { x: 100, duration: 0.1, onComplete });
    gsap.to(plain, { x: 100, duration: 0.1 });
    advanceGsap(10);
    pause(scene);
    advanceGsap(20);
    expect(sprite.x).toBeCloseTo(10);
    expect(plain.x).toBeCloseTo(30);
    sprite.destroy();
    advanceGsap(100);
    expect(sprite.x).toBeCloseTo(10);
    expect(onComplete).toHaveBeenCalledTimes(1);
  });

  describe('a destroyed target', () => {
    test('it is not changed, and the callbacks still run and receive it', async () => {
      const { tweens, sprite, frames, addSprite } = await start();
      const [survivor, onComplete, updated] = [addSprite(), vi.fn(), new Set()];
      const onUpdate = (_: unknown, target: unknown) => updated.add(target);
      const more = { onComplete, onUpdate, loop: 1, yoyo: true, flipX: true, texture: '__WHITE' };
      tweens.add(slide([sprite, survivor], more));
      frames(2);
      sprite.destroy();
      frames(5);
      expect(survivor.x).toBe(60);
      frames(40);
      expect(sprite).toMatchObject({ x: 10, flipX: false, texture: { key: '__DEFAULT' } });
      expect(onComplete).toHaveBeenCalledTimes(1);
      expect(onComplete.mock.calls[0]![1][0]).toBe(sprite);
      expect(updated.size).toBe(2);
    });

    test('killTweensOf still finds its tween, which then does not complete', async () => {
      const { tweens, sprite, frames } = await start();
      const onComplete = vi.fn();
      tweens.add(slide(sprite, { onComplete }));
      sprite.destroy();
      tweens.killTweensOf(sprite);
      frames(12);
      expect(onComplete).not.toHaveBeenCalled();
    });

    test('a tween that has already been killed stays as it is', async () => {
      const { tweens, sprite } = await start();
      const tween = tweens.add(slide(sprite, { repeat: -1 }));
      tweens.killAll();
      sprite.destroy();
      expect(tween.isDestroyed()).toBe(true);
    });

    test('a tween that stood still goes on and completes', async () => {
      const { tweens, sprite, panel, frames } = await start();
      const onComplete = vi.fn();
      tweens.add(slide(sprite, { onComplete }));
      pause(panel);
      panel.destroy();
      frames(12);
      expect(onComplete).toHaveBeenCalledTimes(1);
    });

    test('a tween that another host owns does not change it either', async () => {
      const { scene, tweens, sprite, frames } = await start();
      own(scene, tweens.add(slide(sprite)));
      sprite.destroy();
      frames(3);
      expect(sprite.x).toBe(0);
    });

    test.each([
      ['repeat', { repeat: -1 }],
      ['loop', { loop: -1 }],
      ['a texture', { repeat: -1, texture: '__WHITE' }],
    ])('an endless tween with %s ends, with no onStop', async (_, more) => {
      const { tweens, sprite, frames } = await start();
      const onStop = vi.fn();
      tweens.add(slide(sprite, { ...more, onStop }));
      tweens.chain({ loop: -1, onStop, tweens: [slide(sprite)] });
      frames(2);
      sprite.destroy();
      frames(2);
      expect(tweens.getTweens()).toHaveLength(0);
      expect(onStop).not.toHaveBeenCalled();
    });

    test('a repeating tween completes only if Phaser itself would complete it', async () => {
      const { tweens, sprite, frames } = await start();
      const onComplete = vi.fn();
      tweens.add(slide(sprite, { repeat: -1, onComplete }));
      sprite.destroy();
      frames(2);
      expect(onComplete).toHaveBeenCalledTimes(version.startsWith('3') ? 0 : 1);
    });

    test("an endless tween ends from its own callback, in a loop's last frame", async () => {
      const { tweens, sprite, frames } = await start();
      const onUpdate = () => sprite.x === 100 && sprite.destroy();
      const onLoop = vi.fn();
      tweens.add(slide(sprite, { loop: -1, onUpdate, onLoop }));
      frames(13);
      expect(tweens.getTweens()).toHaveLength(0);
      expect(onLoop).not.toHaveBeenCalled();
    });

    test('an endless tween of a stopped scene can be played again once that scene runs', async () => {
      const { game, tweens, other, frames } = await start();
      const onLoop = vi.fn();
      const target = Object.assign(other, { x: 0 });
      const tween = tweens.add(slide(target, { loop: -1, persist: true, onLoop }));
      game.scene.start('other');
      frames(12);
      expect(onLoop).not.toHaveBeenCalled();
      tween.restart();
      frames(6);
      expect(target.x).toBe(50);
      frames(6);
      expect(onLoop).toHaveBeenCalledTimes(1);
    });

    test('an endless tween goes on for a plain object among its targets', async () => {
      const { tweens, sprite, frames } = await start();
      const plain = { x: 0 };
      tweens.add(slide([sprite, plain], { loop: -1 }));
      sprite.destroy();
      frames(3);
      expect(plain.x).toBe(20);
    });
  });
});
