// @vitest-environment happy-dom
import { own } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { failWith, thrownBy } from '../support/fixtures.js';
import { PHASERS } from '../support/headless-phaser.js';
import { addSprite, moveConfig, startScene } from '../support/playables/phaser-kinds.js';
import { outcomeOf } from '../support/tween-contract.js';
import { stage } from './stage.js';

describe.each(PHASERS.map((Phaser) => [Phaser.VERSION, Phaser] as const))(
  'Phaser %s',
  (_, Phaser) => {
    const running = async () => ({ ...stage(), ...(await startScene(Phaser)), target: { x: 0 } });

    describe('a tween', () => {
      test('is still tweening at a scale of 0, and leaves the manager if it is stopped', async () => {
        const { scene, bag, advance, target } = await running();
        const onUpdate = vi.fn();
        const tween = own(bag, scene.tweens.add({ ...moveConfig(target), onUpdate }));
        bag.timeScale = 0;
        advance(100);
        expect(scene.tweens.isTweening(target)).toBe(true);
        expect(onUpdate).not.toHaveBeenCalled();
        tween.stop();
        advance(10);
        expect(scene.tweens.getTweens()).toEqual([]);
      });

      test('seeks to the time that the user asks for, whatever the scale', async () => {
        const { scene, bag, target } = await running();
        bag.timeScale = 0.5;
        own(bag, scene.tweens.add(moveConfig(target))).seek(510, 10);
        expect(Math.round(target.x)).toBe(500);
      });

      test('finishes through its delays, repeats and loops', async () => {
        const { scene, bag, target } = await running();
        const onComplete = vi.fn();
        const phases = { delay: 50, hold: 50, yoyo: true, repeat: 2, loop: 1, completeDelay: 50 };
        const config = { targets: target, x: { from: 7, to: 100 }, onComplete, ...phases };
        own(bag, scene.tweens.add(config), { onEnd: 'finish' });
        bag.dispose();
        expect(target.x).toBe(7);
        expect(onComplete).toHaveBeenCalledOnce();
      });

      test('completes even if its own speed is 0', async () => {
        const { scene, bag, target } = await running();
        const onComplete = vi.fn();
        const tween = scene.tweens.add({ ...moveConfig(target), onComplete }).setTimeScale(0);
        own(bag, tween, { onEnd: 'finish' });
        bag.dispose();
        expect(onComplete).toHaveBeenCalledOnce();
      });

      test('completes once if its own update ends the owner that finishes it', async () => {
        const { scene, bag, advance, target } = await running();
        const onComplete = vi.fn();
        const config = { ...moveConfig(target), onComplete, onUpdate: () => bag.dispose() };
        own(bag, scene.tweens.add(config), { onEnd: 'finish' });
        advance(100);
        expect(target.x).toBe(1000);
        expect(onComplete).toHaveBeenCalledOnce();
      });

      test("that Phaser has destroyed is accepted with onEnd: 'finish'", async () => {
        const { scene, bag, target } = await running();
        const tween = scene.tweens.add(moveConfig(target));
        tween.destroy();
        expect(own(bag, tween, { onEnd: 'finish' })).toBe(tween);
      });
    });

    describe('a timeline', () => {
      test('pauses, slows and stops the tweens that its events start', async () => {
        const { scene, bag, advance, target } = await running();
        bag.timeScale = 0.5;
        own(bag, scene.add.timeline([{ at: 100, tween: moveConfig(target) }])).play();
        advance(610);
        expect(target.x).toBeCloseTo(200);
        bag.disable();
        advance(200);
        expect(target.x).toBeCloseTo(200);
        bag.timeScale = 1;
        bag.enable();
        advance(100);
        expect(target.x).toBeCloseTo(300);
        bag.dispose();
        advance(200);
        expect(target.x).toBeCloseTo(300);
        expect(scene.tweens.getTweens()).toEqual([]);
      });

      test('stops each of its tweens, although the onStop of one throws', async () => {
        const { scene, bag, advance } = await running();
        const events = ['first', 'second'].map((error) => ({
          tween: { ...moveConfig({ x: 0 }), onStop: failWith(error) },
        }));
        own(bag, scene.add.timeline(events).play());
        advance(50);
        expect(thrownBy(() => bag.dispose())).toBe('first');
        advance(10);
        expect(scene.tweens.getTweens()).toEqual([]);
      });

      test('gives false if it is stopped while an endless tween of it plays on', async () => {
        const { scene, bag, advance, tick, target } = await running();
        const events = [{ tween: { ...moveConfig(target), repeat: -1 } }, { at: 1000 }];
        const timeline = scene.add.timeline(events).play();
        const outcomes = outcomeOf(bag, timeline);
        advance(50);
        timeline.stop();
        tick(0);
        expect(outcomes).toEqual([false]);
      });

      test('leaves no listener on its scene when it is destroyed in a scaled bag', async () => {
        const { scene, bag, advance } = await running();
        const before = scene.events.listenerCount('preupdate');
        bag.timeScale = 2;
        own(bag, scene.add.timeline([{ at: 1000 }]).play()).destroy();
        advance(10);
        expect(scene.events.listenerCount('preupdate')).toBe(before);
      });
    });

    describe('a timer', () => {
      test('can be waited for if it has no callback', async () => {
        const { scene, bag, advance } = await running();
        const outcomes = outcomeOf(bag, scene.time.addEvent({ delay: 100, repeat: 2 }));
        advance(290);
        expect(outcomes).toEqual([]);
        advance(10);
        expect(outcomes).toEqual([true]);
      });

      test('that has no callback is done once its time has passed', async () => {
        const { scene, bag, advance } = await running();
        const timer = scene.time.addEvent({ delay: 100 });
        advance(100);
        expect(outcomeOf(bag, timer)).toEqual([true]);
      });

      test('that finishes calls its callback with its scope and arguments', async () => {
        const { scene, bag } = await running();
        const callback = vi.fn();
        own(bag, scene.time.delayedCall(100, callback, ['a'], scene), { onEnd: 'finish' });
        bag.dispose();
        expect(callback.mock.calls).toEqual([['a']]);
        expect(callback.mock.contexts[0]).toBe(scene);
      });
    });

    describe("a sprite's anims", () => {
      test('gives false when another animation replaces it, and leaves that one alone', async () => {
        const { scene, bag, bus, tick } = await running();
        const sprite = addSprite(scene).play('hurt');
        const outcomes = outcomeOf(bag, sprite.anims);
        const other = bus.bag();
        outcomeOf(other, sprite.anims);
        sprite.play('walk');
        other.dispose();
        tick(0);
        expect(outcomes).toEqual([false]);
        expect(sprite.anims.isPlaying).toBe(true);
      });

      test('gives true although a chained animation follows it', async () => {
        const { scene, bag, advance } = await running();
        const sprite = addSprite(scene).play('hurt').chain('walk');
        const outcomes = outcomeOf(bag, sprite.anims);
        advance(1100);
        expect(outcomes).toEqual([true]);
        expect(sprite.anims.getName()).toBe('walk');
      });

      test('starts no chained animation when its bag ends', async () => {
        const { scene, bag } = await running();
        const anims = own(bag, addSprite(scene).play('hurt').chain('walk').anims);
        bag.dispose();
        expect(anims.isPlaying).toBe(false);
      });

      test('finishes on its first frame if it plays backward', async () => {
        const { scene, bag } = await running();
        const anims = own(bag, addSprite(scene).playReverse('hurt').anims, { onEnd: 'finish' });
        bag.dispose();
        expect(anims.currentFrame!.isFirst).toBe(true);
      });

      test('sends no animationstop if it is idle when its bag ends', async () => {
        const { scene, bag, advance } = await running();
        const onStop = vi.fn();
        own(bag, addSprite(scene).on('animationstop', onStop).play('hurt').anims);
        advance(1100);
        bag.dispose();
        expect(onStop).not.toHaveBeenCalled();
      });
    });
  },
);
