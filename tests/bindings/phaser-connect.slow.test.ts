// @vitest-environment happy-dom
import { Destroyed, EventBus, Tick } from 'knell';
import { bagFor, connect } from 'knell/phaser';
import { after, every, pause } from 'knell/time';
import type { GameObjects, Scene } from 'phaser';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EACH_PHASER, startConnected, startScenes } from '../support/connected-phaser.js';
import { Hit, Ping } from '../support/fixtures.js';
import { hasFastFields, withEachFieldCount } from '../support/memory.js';

describe.each(EACH_PHASER)('Phaser %s', (_, Phaser) => {
  describe('the connection', () => {
    test('two calls give one Tick for each frame, and the rules last until both are disposed', async () => {
      const { bus, connection, connectBus, frames, addSprite } = await startConnected(Phaser);
      const second = connectBus();
      const onTick = vi.fn();
      bus.on(Tick, onTick);
      frames();
      expect(onTick).toHaveBeenCalledTimes(1);
      connection.dispose();
      const sprite = addSprite();
      bagFor(sprite).on(Tick, onTick);
      sprite.active = false;
      frames();
      expect(onTick).toHaveBeenCalledTimes(2);
      second.dispose();
      frames();
      expect(onTick).toHaveBeenCalledTimes(2);
      expect(() => bagFor(sprite)).toThrow('Call connect once');
    });

    test.each([
      ['this version', false],
      ['a version that has no systemready event', true],
    ])('it can be made before the game has booted, in %s', async (_, isOld) => {
      const [bus, scene, onTick] = [new EventBus(), new Phaser.Scene('main'), vi.fn()];
      let sprite!: GameObjects.Sprite;
      const create = () => bagFor((sprite = scene.add.sprite(0, 0, '__DEFAULT'))).on(Tick, onTick);
      const config = { type: Phaser.HEADLESS, banner: false, audio: { noAudio: true } };
      const game = new Phaser.Game({ ...config, scene: Object.assign(scene, { create }) });
      game.loop.start = () => game.loop;
      const connection = connect(game, bus);
      onTestFinished(() => connection.dispose());
      if (isOld) game.events.removeAllListeners('systemready');
      await new Promise((resolve) => game.events.once('ready', resolve));
      game.headlessStep(0, 10);
      sprite.active = false;
      game.headlessStep(0, 10);
      expect(onTick).toHaveBeenCalledTimes(1);
      expect(hasFastFields(sprite)).toBe(!isOld);
    });

    test('made inside a scene, it adopts the objects and bags that exist', async () => {
      const { bus, game, scene, connectBus, addSprite } = await startScenes(Phaser);
      const heard = vi.fn();
      let container!: GameObjects.Container;
      function create(): void {
        const sprite = addSprite();
        container = scene.add.container(0, 0, [sprite]);
        bagFor(sprite, bus).on(Tick, heard);
        connectBus();
      }
      Object.assign(scene, { create });
      game.scene.start('main');
      container.active = false;
      bus.emit(new Tick(1));
      expect(heard).not.toHaveBeenCalled();
      container.active = true;
      bus.emit(new Tick(1));
      expect(heard).toHaveBeenCalledTimes(1);
    });

    test('it ends when the game is destroyed', async () => {
      const { bus, game, scene, connection, frames } = await startConnected(Phaser);
      const bag = bagFor(scene);
      game.destroy(false);
      frames();
      expect(connection.active).toBe(false);
      expect(bag.disposed).toBe(true);
      expect(() => connect(game, bus)).toThrow('has not been destroyed');
    });

    test('connecting, disposing and connecting again leaves Phaser as it was', async () => {
      const { game, scene, connectBus, addSprite } = await startScenes(Phaser);
      const { GameObjects: objects, Tweens: tweens } = Phaser;
      const classes = [
        ...[objects.GameObject, objects.Container, objects.Layer, objects.PathFollower],
        ...[objects.Particles.ParticleEmitter, Phaser.Animations.AnimationState],
        ...[Phaser.Structs.List, tweens.BaseTween, tweens.Tween, tweens.TweenChain],
      ];
      const snapshot = () => ({
        members: classes.map((each) => Object.getOwnPropertyDescriptors(each.prototype)),
        listeners: game.events.eventNames().map((name) => game.events.listenerCount(name)),
        examples: game.scene.systemScene.children.length,
      });
      const before = snapshot();
      for (let round = 0; round < 2; round++) {
        const connection = connectBus();
        const [kept, pooled] = [addSprite(), addSprite().setActive(false)];
        const effect = pause(scene);
        expect(snapshot()).not.toEqual(before);
        connection.dispose();
        effect.dispose();
        expect(snapshot()).toEqual(before);
        expect(kept.active).toBe(true);
        expect(pooled.active).toBe(false);
        expect(pooled.setActive(true).active).toBe(true);
        expect(Object.getOwnPropertyDescriptor(addSprite(), 'active')?.value).toBe(true);
      }
    });

    test('a method that other code has wrapped since keeps working, and is used again', async () => {
      const { scene, connection, connectBus } = await startConnected(Phaser);
      const spy = vi.spyOn(Phaser.GameObjects.Container.prototype, 'addHandler' as 'add');
      connection.dispose();
      const container = scene.add.container();
      const image = scene.make.image({ key: '__DEFAULT', add: false });
      container.add(image).remove(image);
      expect(spy).toHaveBeenCalledTimes(1);
      image.removeFromDisplayList();
      connectBus();
      const bag = bagFor(image);
      pause(container);
      container.add(image);
      expect(bag.listening).toBe(false);
      spy.mockRestore();
    });

    test('two games with two buses each find their own bus', async () => {
      const [first, second] = [await startConnected(Phaser), await startConnected(Phaser)];
      const [one, two] = [first.addSprite(), second.addSprite()];
      const [onFirst, onSecond] = [vi.fn(), vi.fn()];
      every(one, 10, onFirst);
      every(two, 10, onSecond);
      first.frames(2);
      second.frames(1);
      expect(onFirst).toHaveBeenCalledTimes(2);
      expect(onSecond).toHaveBeenCalledTimes(1);
      first.connection.dispose();
      const late = second.addSprite();
      after(late, 10, onFirst);
      late.active = false;
      second.frames(1);
      expect(onFirst).toHaveBeenCalledTimes(2);
      expect(onSecond).toHaveBeenCalledTimes(2);
    });

    test('a wrong argument is refused, and connects nothing', async () => {
      const { bus, game, scene } = await startScenes(Phaser);
      expect(() => connect(scene as never, bus)).toThrow('a Phaser Game');
      expect(() => connect(game, {} as never)).toThrow(TypeError);
      expect(() => connect(game, bus, { step: 1 } as never)).toThrow(TypeError);
      expect(() => connect(game, bus, { gsap: {} as never })).toThrow('gsap');
      expect(() => Reflect.apply(connect, null, [game, bus, {}, 1])).toThrow('no argument after');
      expect(() => Reflect.apply(bagFor, null, [scene, bus, {}])).toThrow('no argument after');
      expect(() => bagFor(scene)).toThrow('Call connect once');
    });

    test('it works in a build of Phaser that lacks some classes', async () => {
      const { game, scene, frames, connectBus } = await startScenes(Phaser);
      const { sys } = game.scene.systemScene;
      Object.assign(sys.add, { container: undefined, particles: undefined, follower: undefined });
      for (const each of [sys, scene.sys]) Object.assign(each, { tweens: undefined });
      connectBus();
      const onTimer = vi.fn();
      after(scene, 10, onTimer);
      pause(scene, { forMs: 20 });
      frames(2);
      expect(onTimer).not.toHaveBeenCalled();
      frames();
      expect(onTimer).toHaveBeenCalledTimes(1);
    });

    test('a sprite stays a fast object for V8, whatever its number of fields', async () => {
      const { addSprite } = await startConnected(Phaser);
      const objects = withEachFieldCount(addSprite);
      for (const object of objects) bagFor(object).onSelf(Hit, () => {});
      expect(objects.filter((object) => !hasFastFields(object))).toHaveLength(0);
    });
  });

  describe("a bag's parent", () => {
    test('it is found in a constructor, and follows the object into a container', async () => {
      const { scene } = await startConnected(Phaser);
      class Coin extends Phaser.GameObjects.Image {
        readonly bag = bagFor(this);
      }
      const coin = new Coin(scene, 0, 0, '__DEFAULT');
      const purse = scene.add.container();
      pause(purse);
      expect(coin.bag.listening).toBe(true);
      purse.add(coin);
      expect(coin.bag.listening).toBe(false);
      purse.remove(coin);
      expect(coin.bag.listening).toBe(true);
    });

    type Move = (scene: Scene, sprite: GameObjects.Sprite) => GameObjects.GameObject;
    const intoLayer: Move = (scene, sprite) => scene.add.layer([sprite]);
    const intoContainer: Move = (scene, sprite) => scene.add.container(0, 0, [sprite]);

    test.each<[string, Move, (to: never, sprite: GameObjects.Sprite) => unknown]>([
      ['container.add', intoContainer, (to: GameObjects.Container, sprite) => to.add(sprite)],
      ['container.addAt', intoContainer, (to: GameObjects.Container, sprite) => to.addAt(sprite)],
      ['layer.add', intoLayer, (to: GameObjects.Layer, sprite) => to.add([sprite])],
      ['layer.addAt', intoLayer, (to: GameObjects.Layer, sprite) => to.addAt(sprite)],
      ['addToDisplayList', intoLayer, (to, sprite) => sprite.addToDisplayList(to)],
    ])('a move between two paused parents by %s never resumes the bag', async (_, create, move) => {
      const { scene, addSprite } = await startConnected(Phaser);
      const [sprite, onResume] = [addSprite(), vi.fn()];
      const [from, to] = [create(scene, sprite), create(scene, addSprite())];
      pause(from);
      const effect = pause(to);
      bagFor(sprite).whileListening(onResume);
      move(to as never, sprite);
      expect(onResume).not.toHaveBeenCalled();
      effect.dispose();
      expect(onResume).toHaveBeenCalledTimes(1);
    });

    test('an object that is added to another scene pauses and ends with that scene', async () => {
      const { game, scene, other } = await startConnected(Phaser);
      const image = scene.add.image(0, 0, '__DEFAULT');
      const bag = bagFor(image);
      other.add.existing(image);
      game.scene.stop('main');
      expect(bag.listening).toBe(true);
      game.scene.pause('other');
      expect(bag.listening).toBe(false);
      game.scene.stop('other');
      expect(bag.disposed).toBe(true);
    });

    test('a restarted scene has new bags, and Destroyed names only what was given to bagFor', async () => {
      const { bus, game, scene, addSprite } = await startConnected(Phaser);
      const [sprite, ended] = [addSprite(), [] as unknown[]];
      scene.add.container(0, 0, [sprite]);
      const bag = bagFor(sprite);
      bus.on(Destroyed, ({ target }) => ended.push(target === sprite));
      game.scene.start('main');
      expect(bag.disposed).toBe(true);
      expect(ended).toEqual([true]);
      expect(bagFor(addSprite()).listening).toBe(true);
    });

    test('an emit that the game has put on an object itself is still called', async () => {
      const { addSprite } = await startConnected(Phaser);
      const sprite = addSprite();
      const emit = vi.spyOn(sprite, 'emit');
      bagFor(sprite);
      sprite.emit('hello');
      expect(emit).toHaveBeenCalledWith('hello');
    });
  });

  describe('leaving', () => {
    test.each<[string, (sprite: GameObjects.Sprite, container: GameObjects.Container) => unknown]>([
      ['an assignment', (sprite) => (sprite.active = false)],
      ['killAndHide', (sprite) => sprite.scene.add.group([sprite]).killAndHide(sprite)],
      ["its container's setAll", (_, container) => container.setAll('active', false)],
      ["its container's setActive", (_, container) => container.setActive(false)],
      [
        "its layer's setActive",
        (_, { displayList }) => Object.assign(displayList, { active: false }),
      ],
    ])('%s ends a timer, stops Tick, and lets other events through', async (_, deactivate) => {
      const { bus, scene, frames, addSprite } = await startConnected(Phaser);
      const sprite = addSprite();
      const container = scene.add.container(0, 0, [sprite]);
      const layer = scene.add.layer([container]);
      const [onTimer, onTick, onPing] = [vi.fn(), vi.fn(), vi.fn()];
      after(sprite, 20, onTimer);
      bagFor(sprite).on(Tick, onTick).on(Ping, onPing);
      deactivate(sprite, container);
      frames(3);
      bus.emit(new Ping());
      expect(onTick).not.toHaveBeenCalled();
      expect(onPing).toHaveBeenCalledTimes(1);
      for (const each of [sprite, container, layer]) each.setActive(true);
      frames(3);
      expect(onTick).toHaveBeenCalledTimes(3);
      expect(onTimer).not.toHaveBeenCalled();
    });

    test("the last life's timer does not fire in a sprite that is reused in the same frame", async () => {
      const { frames, addSprite } = await startConnected(Phaser);
      const [sprite, onTimer] = [addSprite(), vi.fn()];
      after(sprite, 10, onTimer);
      sprite.setActive(false).setActive(true);
      frames(2);
      expect(onTimer).not.toHaveBeenCalled();
    });

    test("a group's active, and an object's removal from the display list, are not leaving", async () => {
      const { scene, frames, addSprite } = await startConnected(Phaser);
      const [group, sprite, onTimer] = [scene.add.group().setActive(false), addSprite(), vi.fn()];
      every(group, 10, onTimer);
      after(sprite, 10, onTimer);
      sprite.removeFromDisplayList();
      frames();
      expect(onTimer).toHaveBeenCalledTimes(2);
    });

    test("an emitter's pause does not end its timer", async () => {
      const { scene, frames } = await startConnected(Phaser);
      const [emitter, onTimer] = [scene.add.particles(0, 0, '__DEFAULT'), vi.fn()];
      after(emitter, 10, onTimer);
      emitter.pause();
      frames();
      expect(onTimer).toHaveBeenCalledTimes(1);
    });

    test("an emitter's pause is not leaving, and its setActive is", async () => {
      const { scene, frames } = await startConnected(Phaser);
      const [emitter, onTick] = [scene.add.particles(0, 0, '__DEFAULT').pause(), vi.fn()];
      bagFor(emitter).on(Tick, onTick);
      frames();
      emitter.resume().pause();
      frames();
      expect(onTick).toHaveBeenCalledTimes(2);
      emitter.resume().setActive(false).pause();
      frames();
      expect(onTick).toHaveBeenCalledTimes(2);
    });
  });
});
