// @vitest-environment happy-dom
import { EventBus, Tick } from 'knell';
import { bagFor, connectGame } from 'knell/phaser';
import { own, script, waitFor } from 'knell/time';
import type { Scene, Tweens } from 'phaser';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, Hit, recorder, thrownBy } from '../support/fixtures.js';
import { PHASERS, startGame } from '../support/headless-phaser.js';
import { outcomeOf, testTweenContract } from '../support/tween-contract.js';

afterEach(() => void vi.restoreAllMocks());

describe.each(PHASERS.map((Phaser) => [Phaser.VERSION, Phaser] as const))(
  'Phaser %s',
  (_, Phaser) => {
    async function running(create: (scene: Scene, bus: EventBus) => unknown = () => {}) {
      const bus = new EventBus();
      const scene = Object.assign(new Phaser.Scene('main'), { create: () => create(scene, bus) });
      const { game, frame: step } = await startGame(Phaser, scene);
      // The tween manager reads the wall clock, and not the time that the game is stepped by.
      const getDelta = vi.spyOn(scene.tweens, 'getDelta');
      function advance(ms: number, times = 1): void {
        getDelta.mockReturnValue(ms);
        for (let i = 0; i < times; i++) step(ms);
      }
      const tick = () => bus.emit(new Tick(0));
      return { bus, scene, game, advance, tick, bag: bagFor(scene, bus), ...recorder() };
    }

    /** Phaser spends the first update of a tween on starting it, which this does at once. */
    function started<Tween extends Tweens.Tween | Tweens.TweenChain>(tween: Tween): Tween {
      tween.update(0);
      return tween;
    }

    for (const kind of ['tween', 'chain'] as const) {
      testTweenContract(`a persistent ${kind}`, async () => {
        const { bus, scene, advance } = await running();
        return {
          bus,
          advance,
          start({ onUpdate, onComplete } = {}) {
            const target = { x: 0 };
            const move = { targets: target, x: { from: 0, to: 1000 }, duration: 1000 };
            const step = { ...move, ...(onUpdate && { onUpdate }) };
            const whole = { persist: true, ...(onComplete && { onComplete }) };
            const tween = started(
              kind === 'tween'
                ? scene.tweens.add({ ...step, ...whole })
                : scene.tweens.chain({ tweens: [step], ...whole }),
            );
            return {
              tween,
              value: () => Math.round(target.x),
              pause: () => void tween.pause(),
              play: () => void tween.resume(),
              restart: () => void started(tween.restart()),
              kill: () => void tween.stop(),
              setSpeed: (speed) => void tween.setTimeScale(speed),
            };
          },
        };
      });
    }

    const move = (scene: Scene, target: object, config: object = {}) =>
      scene.tweens.add({ targets: target, x: 1000, duration: 1000, ...config });
    const chainOf = (scene: Scene, target: object, config: object = {}) =>
      scene.tweens.chain({
        targets: target,
        tweens: [100, 200].map((x) => ({ x, duration: 100 })) as never,
        ...config,
      });

    describe.each([
      ['tween', move],
      ['chain', chainOf],
    ])('a %s that does not persist', (__, create) => {
      test.each([
        ['killTweensOf', (scene: Scene, target: object) => scene.tweens.killTweensOf(target)],
        ['killAll', (scene: Scene) => scene.tweens.killAll()],
        ['remove', (scene: Scene) => scene.tweens.remove(scene.tweens.getTweens()[0]!)],
        ['a shutdown', (scene: Scene) => scene.game.scene.stop('main')],
      ])('gives false after %s', async (___, kill) => {
        const { scene, bus, advance, tick } = await running();
        const [bag, target] = [bus.bag(), { x: 0 }];
        const outcomes = outcomeOf(bag, own(bag, create(scene, target)));
        advance(20, 3);
        kill(scene, target);
        bag.disable();
        bag.timeScale = 2;
        bag.enable();
        tick();
        expect([outcomes, bus.hasListeners(Tick)]).toEqual([[false], false]);
      });

      test('gives true after removeAllListeners, and again once Phaser has destroyed it', async () => {
        const { scene, bag, advance } = await running();
        const tween = create(scene, { x: 0 });
        const outcomes = outcomeOf(bag, tween);
        tween.removeAllListeners();
        advance(100, 15);
        expect([outcomes, tween.isDestroyed(), outcomeOf(bag, tween)]).toEqual([
          [true],
          true,
          [true],
        ]);
      });

      test('gives true when the user completes it early', async () => {
        const { scene, bag } = await running();
        const tween = create(scene, { x: 0 });
        const outcomes = outcomeOf(bag, tween);
        tween.complete();
        expect(outcomes).toEqual([true]);
      });

      test('stops with its sprite and leaves the manager, even if onStop throws', async () => {
        const { scene, bus, advance } = await running();
        const [sprite, bag] = [scene.add.sprite(0, 0, '__DEFAULT'), bus.bag()];
        own(bagFor(sprite, bus), create(scene, sprite, { loop: -1 }));
        own(bag, create(scene, { x: 0 }, { loop: -1, onStop: failWith('oops') }));
        advance(20, 3);
        sprite.destroy();
        expect(thrownBy(() => bag.dispose())).toBe('oops');
        advance(20);
        expect([Math.round(sprite.x), scene.tweens.getTweens()]).toEqual([40, []]);
      });

      test.each(['onStart', 'onLoop'])('does not go on if its %s ends its owner', async (name) => {
        const { scene, bag, advance, log, note } = await running();
        const config = { loop: 2, [name]: () => bag.dispose(), onComplete: note('complete') };
        own(bag, create(scene, { x: 0 }, config));
        advance(100, 50);
        expect([bag.disposed, log, scene.tweens.getTweens()]).toEqual([true, [], []]);
      });

      test.each(['delay', 'loopDelay', 'completeDelay'])('has its %s scaled', async (name) => {
        const { scene, bag, advance } = await running();
        const framesAt = (scale: number) => {
          bag.timeScale = scale;
          const outcomes = outcomeOf(bag, create(scene, { x: 0 }, { loop: 1, [name]: 1000 }));
          let frames = 0;
          for (; outcomes.length === 0 && frames < 1000; frames++) advance(50 / scale);
          return frames;
        };
        expect(framesAt(0.25)).toBe(framesAt(1));
      });
    });

    test("a scale leaves the tween's timeScale to the user", async () => {
      const { scene, bag, advance } = await running();
      const target = { x: 0 };
      const tween = own(bag, started(move(scene, target)));
      bag.timeScale = 0.5;
      tween.timeScale *= 4;
      advance(100);
      expect([target.x, tween.timeScale]).toEqual([200, 4]);
    });

    test('a delayed tween that is killed just before its end gives false', async () => {
      const { scene, bag, advance, tick } = await running();
      const tween = move(scene, { x: 0 }, { delay: 150, repeat: 2, repeatDelay: 150 });
      const outcomes = outcomeOf(bag, tween);
      for (let i = 0; i < 100 && tween.totalProgress < 1; i++) advance(100);
      expect([tween.totalProgress, outcomes]).toEqual([1, []]);
      tween.stop();
      tick();
      expect(outcomes).toEqual([false]);
    });

    test('a sound pauses with its scene unless the user paused it, and stops with it', async () => {
      const { scene, game, bag } = await running();
      // Node has no audio. This base class of Phaser's sounds holds their state.
      const [music, muted] = [1, 2].map(() =>
        own(bag, new Phaser.Sound.BaseSound(scene.sound, 'a')),
      );
      for (const sound of [music!, muted!]) sound.play();
      muted!.pause();
      const states = (['pause', 'resume', 'stop'] as const).map((step) => {
        game.scene[step]('main');
        return [music!.isPlaying, music!.isPaused, muted!.isPaused];
      });
      expect(states).toEqual([
        [false, true, true],
        [true, false, true],
        [false, false, false],
      ]);
    });

    test('an independent child resumes a paused scene, and ends with the scene', async () => {
      const { scene, game, bag, log, note } = await running();
      bag.listen(game.events, 'unpause', note('scene'));
      bag
        .child(scene, { independent: true })
        .listen(game.events, 'unpause', () => void game.scene.resume('main'));
      game.scene.pause('main');
      game.events.emit('unpause');
      expect([scene.sys.isActive(), bag.listening, log]).toEqual([true, true, []]);
      game.scene.stop('main');
      expect(game.events.listenerCount('unpause')).toBe(0);
    });

    test("a scene's bag is paused before the scene's pause event, and ends before shutdown", async () => {
      const { scene, game, bag, log, note } = await running();
      const independent = bag.child(scene, { independent: true });
      for (const name of ['pause', 'resume', 'shutdown']) {
        bag.listen(scene.events, name, note(name));
        independent.listen(scene.events, name, note(`independent ${name}`));
      }
      for (const step of ['pause', 'resume', 'stop'] as const) game.scene[step]('main');
      expect(log).toEqual(['independent pause', 'resume', 'independent resume']);
    });

    test("destroying a button ends the scene's listener and wait on it", async () => {
      const { scene, bus, bag, log } = await running();
      const [button, handler] = [scene.add.sprite(0, 0, '__DEFAULT'), vi.fn()];
      bagFor(button, bus);
      bag.listen(button, 'pointerdown', handler);
      script(bag, function* () {
        try {
          yield* waitFor(button, 'pointerup');
        } catch (error) {
          log.push(error);
        }
      });
      button.emit('pointerdown', 1, 2);
      button.destroy();
      expect([handler.mock.calls, log]).toMatchObject([[[1, 2]], [{ name: 'AbortError' }]]);
      expect(bag.unlisten(button, 'pointerdown', handler)).toBe(false);
    });

    describe('a slime with a listener, a looping tween and a script', () => {
      async function withSlime() {
        const slimes: Slime[] = [];
        class Slime extends Phaser.GameObjects.Sprite {
          readonly bus: EventBus;
          layouts = 0;

          constructor(scene: Scene, bus: EventBus) {
            super(scene, 0, 0, '__DEFAULT');
            this.bus = bus;
            const bag = bagFor(this, bus)
              .onSelf(Hit, this.onHit)
              .listen(scene.scale, 'resize', this.layout);
            own(bag, scene.tweens.add({ targets: this, scaleY: 0.8, yoyo: true, repeat: -1 }));
          }

          layout(): void {
            this.layouts++;
          }

          onHit(): void {
            script(bagFor(this, this.bus).renew('state'), function* () {
              yield* waitFor(this.play('hurt'), 'animationcomplete');
              yield* waitFor(this.scene.tweens.add({ targets: this, alpha: 0, duration: 300 }));
              this.destroy();
            });
          }
        }
        const setup = await running((scene, bus) => {
          slimes.push(scene.add.existing(new Slime(scene, bus)));
        });
        const { game, scene, bus } = setup;
        const frames = ['__DEFAULT', '__MISSING'].map((key) => ({ key, frame: '__BASE' }));
        game.anims.create({ key: 'hurt', frames, duration: 200 });
        connectGame(game, bus);
        const counts = () => [
          game.scale.listenerCount('resize'),
          scene.tweens.getTweens().length,
          bus.listenerCount(Hit),
        ];
        return { ...setup, slimes, counts };
      }

      test('it fades out after its last hit, and leaves nothing behind', async () => {
        const { bus, game, advance, slimes, counts } = await withSlime();
        const [slime, [listeners]] = [slimes[0]!, counts()];
        bus.emit(new Hit(slime));
        advance(50, 8);
        const { alpha } = slime;
        const { layouts } = slime;
        game.scale.resize(400, 300);
        expect([alpha > 0 && alpha < 1, slime.layouts - layouts]).toEqual([true, 1]);
        bus.emit(new Hit(slime));
        advance(50, 2);
        expect([slime.alpha, slime.active]).toEqual([alpha, true]);
        advance(50, 15);
        expect([slime.alpha, slime.active]).toEqual([0, false]);
        expect([counts(), bus.hasListeners(Tick)]).toEqual([[listeners! - 1, 0, 0], false]);
      });

      test('20 restarts at different moments leave the counts unchanged', async () => {
        const { bus, scene, advance, slimes, counts } = await withSlime();
        const before = counts();
        for (let round = 0; round < 20; round++) {
          bus.emit(new Hit(slimes.at(-1)!));
          advance(50, round);
          scene.scene.restart();
          advance(50);
          expect(counts()).toEqual(before);
        }
        expect(slimes).toHaveLength(21);
      });
    });
  },
);
