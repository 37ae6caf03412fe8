// @vitest-environment happy-dom
import { Destroyed, EventBus, type SubscriptionBag } from 'knell';
import { bagFor } from 'knell/phaser';
import type { GameObjects, Scene } from 'phaser';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, Hit, Ping, recorder } from '../support/fixtures.js';
import { PHASERS, startGame } from '../support/headless-phaser.js';
import { hasFastFields, withEachFieldCount } from '../support/memory.js';

afterEach(() => void vi.unstubAllGlobals());

describe.each(PHASERS.map((Phaser) => [Phaser.VERSION, Phaser] as const))(
  'Phaser %s',
  (_, Phaser) => {
    async function running(create: (scene: Scene, bus: EventBus) => unknown = () => {}) {
      const bus = new EventBus();
      const [scene, other] = [new Phaser.Scene('main'), new Phaser.Scene('other')];
      Object.assign(scene, { create: () => create(scene, bus) });
      const ended: unknown[] = [];
      bus.on(Destroyed, ({ target }) =>
        ended.push(target === scene ? 'scene' : (target as GameObjects.Sprite).type),
      );
      return { bus, scene, other, ended, ...(await startGame(Phaser, scene, other)) };
    }
    const spriteIn = (scene: Scene) => scene.add.sprite(3, 4, '__DEFAULT');

    test('a sprite stays a fast object for V8, whatever its number of fields', async () => {
      const { bus, scene } = await running();
      const objects = withEachFieldCount(() => spriteIn(scene));
      for (const object of objects) bagFor(object, bus).onSelf(Hit, () => {});
      expect(objects.map(hasFastFields)).toEqual(objects.map(() => true));
    });

    test.each([
      [['pause'], false],
      [['sleep'], false],
      [['pause', 'resume'], true],
      [['sleep', 'wake'], true],
      [['pause', 'wake'], true],
      [['sleep', 'resume'], true],
    ] as const)('after %j, whether a scene and its sprite hear is %s', async (steps, hears) => {
      const { bus, game, scene } = await running();
      const heard = vi.fn();
      bagFor(spriteIn(scene), bus).on(Ping, heard);
      bagFor(scene, bus).on(Ping, heard);
      for (const step of steps) game.scene[step]('main');
      bus.emit(new Ping());
      expect(heard).toHaveBeenCalledTimes(hears ? 2 : 0);
    });

    test("a scene's pause and the bag's own switch do not undo each other", async () => {
      const { bus, scene } = await running();
      const bag = bagFor(scene, bus);
      scene.sys.pause();
      bag.enable();
      expect(bag.listening).toBe(false);
      bag.disable();
      scene.sys.resume();
      expect(bag.listening).toBe(false);
    });

    test('a scene that is paused or has not started gets a bag that waits for it', async () => {
      const { bus, game, scene, other } = await running();
      scene.sys.pause();
      const bags = [bagFor(scene, bus), bagFor(other, bus)];
      expect(bags.map((bag) => bag.listening)).toEqual([false, false]);
      for (const key of ['main', 'other']) game.scene.run(key);
      expect(bags.map((bag) => bag.listening)).toEqual([true, true]);
    });

    test('a scene hears from init on', async () => {
      const [bus, scene, heard] = [new EventBus(), new Phaser.Scene('main'), vi.fn()];
      Object.assign(scene, {
        init: () => bagFor(scene, bus).on(Ping, heard),
        preload: () => bus.emit(new Ping()),
        create: () => bus.emit(new Ping()),
      });
      await startGame(Phaser, scene);
      expect(heard).toHaveBeenCalledTimes(2);
    });

    test('a scene has a new bag on each start, and a disposed one while it is stopped', async () => {
      const bags: SubscriptionBag[] = [];
      const { bus, game, scene, ended } = await running((scene, bus) =>
        bags.push(bagFor(scene, bus)),
      );
      expect(bagFor(scene, bus) === bags[0]).toBe(true);
      game.scene.stop('main');
      expect([bagFor(scene, bus).disposed, ended]).toEqual([true, ['scene']]);
      game.scene.start('main');
      expect(bags.map((bag) => bag.listening)).toEqual([false, true]);
      game.scene.stop('main').remove('main');
      expect([bagFor(scene, bus).disposed, ended]).toEqual([true, ['scene', 'scene']]);
    });

    test('a scene that was first met while stopped is followed from its next start', async () => {
      const { bus, game, scene } = await running();
      game.scene.stop('main');
      expect(bagFor(scene, bus).disposed).toBe(true);
      game.scene.start('main');
      const bag = bagFor(scene, bus);
      expect(bag.listening).toBe(true);
      game.scene.stop('main');
      expect(bag.disposed).toBe(true);
    });

    test('restarting a scene five times, with a HUD that targets its sprites, leaves 2 subscriptions', async () => {
      let hud: SubscriptionBag | undefined;
      const { bus, scene, frame } = await running((scene, bus) => {
        hud ??= bus.bag();
        for (const target of [spriteIn(scene), spriteIn(scene)]) {
          bagFor(target, bus);
          hud.on(Hit, () => {}, { target });
        }
      });
      const listeners = () =>
        scene.events
          .eventNames()
          .map((name) => scene.events.listenerCount(name))
          .reduce((a, b) => a + b);
      const counts = Array.from({ length: 5 }, () => {
        scene.scene.restart();
        frame();
        return [bus.listenerCount(Hit), listeners()];
      });
      expect(counts).toEqual(Array(5).fill([2, counts[0]![1]]));
    });

    test.each(['stop', 'remove', 'destroy'] as const)(
      'on %s, a scene ends first and whole, and hears nothing of its objects',
      async (how) => {
        const { bus, game, scene, ended, frame } = await running();
        const { log, note } = recorder();
        bagFor(spriteIn(scene), bus).on(Destroyed, note('sprite heard'));
        bagFor(scene, bus)
          .on(Destroyed, note('scene heard'))
          .add(() => log.push(scene.children.length, scene.cameras.main.id));
        if (how === 'destroy') game.destroy(false);
        else game.scene[how]('main');
        frame();
        expect([ended, log]).toEqual([
          ['scene', 'Sprite'],
          [1, 1],
        ]);
      },
    );

    test("disposing a scene's bag ends only the bag, and the next follows the scene too", async () => {
      const { bus, scene, ended } = await running();
      const parent = bus.bag();
      bagFor(scene, parent).dispose();
      const bag = bagFor(scene, parent);
      parent.disable();
      expect([bag.disposed, bag.listening, ended]).toEqual([false, false, []]);
      parent.enable();
      scene.sys.sleep();
      expect(bag.listening).toBe(false);
    });

    test.each([
      ['Sprite', spriteIn],
      ['Image', (scene: Scene) => scene.add.image(0, 0, '__DEFAULT')],
      ['Container', (scene: Scene) => scene.add.container(0, 0)],
      ['Group', (scene: Scene) => scene.add.group()],
      ['Layer', (scene: Scene) => scene.add.layer()],
    ])(
      'a %s ends once, before its listeners, even if a cleanup destroys it again',
      async (type, add) => {
        const reportError = vi.fn();
        vi.stubGlobal('reportError', reportError);
        const { bus, scene, ended } = await running();
        const [object, heard] = [add(scene), vi.fn()];
        object.on('destroy', () => bus.emit(new Ping()));
        const bag = bagFor(object, bus)
          .on(Ping, heard)
          .add(() => object.destroy());
        object.emit('hello');
        expect(bag.disposed).toBe(false);
        object.destroy();
        object.destroy();
        expect([ended, heard.mock.calls, reportError.mock.calls]).toEqual([[type], [], []]);
        expect([object.scene, bagFor(object, bus) === bag, bag.disposed]).toEqual([
          undefined,
          true,
          true,
        ]);
      },
    );

    test('a container hears nothing of the children that it takes with it', async () => {
      const { bus, scene, ended } = await running();
      const [child, heard] = [spriteIn(scene), vi.fn()];
      const container = scene.add.container(0, 0, [child]);
      bagFor(child, bus);
      bagFor(container, bus).on(Destroyed, heard);
      container.destroy();
      expect([ended, heard.mock.calls]).toEqual([['Container', 'Sprite'], []]);
    });

    test("a sprite's cleanup finds it whole, and may destroy its layer", async () => {
      const { bus, scene } = await running();
      const sprite = spriteIn(scene);
      const layer = scene.add.layer([sprite]);
      const { log } = recorder();
      bagFor(sprite, bus).add(() => [log.push(sprite.x, sprite.anims.isPlaying), layer.destroy()]);
      sprite.destroy();
      expect([log, layer.scene, sprite.scene]).toEqual([[3, false], undefined, undefined]);
    });

    test('an object that is already destroyed gets a disposed bag', async () => {
      const { bus, scene, ended } = await running();
      const sprite = spriteIn(scene);
      sprite.destroy();
      expect([bagFor(sprite, bus).disposed, ended]).toEqual([true, []]);
    });

    test('neither killAndHide nor an ignored destroy ends a bag', async () => {
      const { bus, scene } = await running();
      const sprite = spriteIn(scene);
      const bag = bagFor(sprite, bus);
      scene.add.group([sprite]).killAndHide(sprite);
      sprite.ignoreDestroy = true;
      sprite.destroy();
      expect(bag.listening).toBe(true);
      sprite.ignoreDestroy = false;
    });

    test('an object that a shutdown passes over loses its bag, and stays a target', async () => {
      const { bus, game, scene, ended } = await running();
      const image = scene.make.image({ key: '__DEFAULT', add: false });
      const bag = bagFor(image, bus);
      bus.on(Hit, () => {}, { target: image });
      game.scene.stop('main');
      expect([bag.disposed, ended, bus.listenerCount(Hit)]).toEqual([true, ['scene'], 1]);
    });

    test("a scene's bag that was moved ends with the scene, but does not pause with it", async () => {
      const { bus, game, scene } = await running();
      const bag = bagFor(scene, bus).moveTo(bus.bag());
      game.scene.pause('main');
      expect(bag.listening).toBe(true);
      game.scene.stop('main');
      expect(bag.disposed).toBe(true);
    });

    test('given a bag, an object pauses with that and not with its scene', async () => {
      const { bus, scene } = await running();
      const parent = bus.bag();
      const bag = bagFor(spriteIn(scene), parent);
      scene.sys.pause();
      expect(bag.listening).toBe(true);
      parent.disable();
      expect(bag.listening).toBe(false);
    });

    test('errors are reported, and Phaser finishes pausing and restarting', async () => {
      const reportError = vi.fn();
      vi.stubGlobal('reportError', reportError);
      const { bus, game, scene } = await running();
      const sprite = spriteIn(scene);
      bagFor(sprite, bus)
        .add(failWith('cleanup'))
        .whileListening(() => failWith('pause'));
      bus.on(Destroyed, failWith('handler'), { target: sprite });
      game.scene.pause('main').start('main');
      expect(reportError.mock.calls.flat()).toEqual(['pause', 'cleanup', 'handler']);
      expect([sprite.scene, scene.sys.isActive()]).toEqual([undefined, true]);
    });

    test('what is neither a scene nor a game object is refused', async () => {
      const { bus, game, scene } = await running();
      const { cameras, input, tweens, textures, sys } = scene;
      for (const wrong of [
        undefined,
        'main',
        game,
        cameras.main,
        input,
        tweens,
        textures.get('__DEFAULT'),
        sys,
        scene.scene,
        bus,
      ]) {
        expect(() => bagFor(wrong as never, bus)).toThrow('a Phaser Scene or GameObject');
      }
      expect(() => bagFor(new Phaser.Scene('new'), bus)).toThrow('call bagFor in init or create');
      expect(() => bagFor(scene, scene.events as never)).toThrow('an EventBus or a bag');
    });
  },
);
