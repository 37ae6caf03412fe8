// @vitest-environment happy-dom
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { bagFor, connect } from 'knell/phaser';
import { after } from 'knell/time';
import type PhaserTypes from 'phaser';
import { describe, expect, test, vi } from 'vitest';
import { PHASERS, startGame } from '../support/headless-phaser.js';
import {
  afterTest,
  FRAME_MS,
  player,
  repeat,
  startAudit,
  testMistakes,
  untilTestEnds,
} from './set-up.js';

type Scene = PhaserTypes.Scene;
type Sprite = PhaserTypes.GameObjects.Sprite;

const addSprite = (scene: Scene): Sprite => scene.add.sprite(0, 0, '__DEFAULT');
const ignore = (): void => {};

describe.each(PHASERS)('Phaser $VERSION', (Phaser) => {
  async function startPhaser() {
    const { game, frame } = await startGame(Phaser);
    const audit = startAudit(game);
    const play = player(() => frame(FRAME_MS));
    /** Adds and starts a scene that runs `create` at each start. */
    function start(create: (scene: Scene) => void = ignore, key = 'level'): Scene {
      class Level extends Phaser.Scene {
        create(): void {
          create(this);
        }
      }
      return game.scene.add(key, new Level(key), true)!;
    }
    function restart(scene: Scene): void {
      repeat(5, () => {
        scene.scene.restart();
        play(200);
      });
    }
    return { game, audit, play, start, restart };
  }

  testMistakes(startPhaser, [
    [
      'a looping tween on a destroyed sprite',
      'destroyed',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        scene.tweens.add({ targets: sprite, x: 100, duration: 200, loop: -1 }); // planted
        play(100);
        sprite.destroy();
        if (isMended) scene.tweens.killTweensOf(sprite);
        play(500);
      },
    ],
    [
      'a GSAP tween on a sprite of a scene that was stopped',
      'destroyed',
      ({ start, play }, isMended) => {
        const scene = start();
        const tween = gsap.to(addSprite(scene), { x: 100, duration: 1 }); // planted
        if (isMended) scene.events.once('shutdown', () => tween.kill());
        scene.scene.stop();
        play(500);
      },
    ],
    [
      'an update listener of a destroyed sprite',
      'destroyed',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        scene.events.on('update', ignore, sprite); // planted
        if (isMended) sprite.once('destroy', () => scene.events.off('update', ignore, sprite));
        sprite.destroy();
        play(500);
      },
    ],
    [
      'a delayed call that changes a destroyed sprite',
      'destroyed',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        scene.time.delayedCall(100, () => (!isMended || sprite.active) && sprite.setX(0)); // planted
        sprite.destroy();
        play(500);
      },
    ],
    [
      'a looping timer of a destroyed sprite',
      'destroyed',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        const config = { delay: 100, loop: true, callback: ignore, callbackScope: sprite };
        const timer = scene.time.addEvent(config); // planted
        sprite.destroy();
        play(100);
        if (isMended) scene.time.removeEvent(timer);
        play(500);
      },
    ],
    [
      'a listener of the registry for a stopped scene',
      'stopped scene',
      ({ game, start, play }, isMended) => {
        const scene = start();
        game.registry.events.on('setdata', ignore, scene); // planted
        if (isMended)
          scene.events.on('shutdown', () => game.registry.events.off('setdata', ignore, scene));
        scene.scene.stop();
        play(100);
        game.registry.set('score', 1);
      },
    ],
    [
      'a timeout that adds a sprite to a stopped scene',
      'stopped scene',
      ({ start, play }, isMended) => {
        const scene = start((scene) => {
          const id = setTimeout(() => addSprite(scene), 300); // planted
          if (isMended) scene.events.once('shutdown', () => clearTimeout(id));
        });
        scene.scene.stop();
        play(500);
      },
    ],
    [
      'an endless tween of a sprite that is back in its pool',
      'off stage',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        scene.add.container(0, 0, [sprite]);
        const tween = scene.add.tween({ targets: sprite, angle: 90, duration: 700, repeat: -1 }); // planted
        sprite.active = sprite.visible = false;
        if (isMended) tween.pause();
        play(5000);
      },
    ],
    [
      'an update listener that moves a sprite in its pool',
      'off stage',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        scene.events.on('update', () => (!isMended || sprite.active) && sprite.x++); // planted
        scene.add.group([sprite]).killAndHide(sprite);
        play(5000);
      },
    ],
    [
      "a listener of the scene's own events for each restart",
      'growing',
      ({ start, restart }, isMended) => {
        restart(
          start((scene) => {
            scene.events.on('score', () => {}); // planted
            if (isMended) scene.events.once('shutdown', () => scene.events.off('score'));
          }),
        );
      },
    ],
    [
      'a listener of the scale manager for each restart',
      'growing',
      ({ start, restart }, isMended) => {
        restart(
          start((scene) => {
            scene.scale.on('resize', ignore, scene); // planted
            if (isMended)
              scene.events.once('shutdown', () => scene.scale.off('resize', ignore, scene));
          }),
        );
      },
    ],
    [
      'an interval for each restart',
      'growing',
      ({ start, restart }, isMended) => {
        restart(
          start((scene) => {
            const id = setInterval(() => {}, 1000); // planted
            if (isMended) scene.events.once('shutdown', () => clearInterval(id));
          }),
        );
      },
    ],
    [
      'an endless chain for each life of a pooled sprite',
      'growing',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        play(300);
        repeat(5, () => {
          sprite.setActive(true);
          const chain = scene.tweens.chain({ targets: sprite, loop: -1, tweens: [{ x: 9 }] }); // planted
          play(100);
          sprite.setActive(false);
          if (isMended) chain.stop();
        });
      },
    ],
    [
      'a looping timer for each life of a pooled sprite',
      'growing',
      ({ start, play }, isMended) => {
        const scene = start();
        const sprite = addSprite(scene);
        repeat(5, () => {
          sprite.active = sprite.visible = true;
          play(300);
          const config = { delay: 100, loop: true, callback: ignore, callbackScope: sprite };
          const timer = scene.time.addEvent(config); // planted
          sprite.active = sprite.visible = false;
          if (isMended) timer.remove();
          play(300);
        });
      },
    ],
  ]);

  test('a finite tween on a destroyed sprite is found only where Phaser plays it on', async () => {
    const { start, play, audit } = await startPhaser();
    const scene = start();
    const sprite = addSprite(scene);
    scene.tweens.addMultiple([{ targets: sprite, x: 100, duration: 400 }]);
    play(100);
    sprite.destroy();
    play(500);
    expect(audit.findings).toHaveLength(sprite.x === 100 ? 1 : 0);
    expect(sprite.x === 100).toBe(Phaser.VERSION.startsWith('3'));
  });

  test('a timer keeps its arguments and scope, and gets its own callback back', async () => {
    const { start, play, audit } = await startPhaser();
    const scene = start();
    const callback = vi.fn();
    const timer = scene.time.addEvent({ delay: 100, loop: true, callback, args: [1] });
    const silent = scene.time.addEvent({ delay: 50 });
    scene.time.addEvent(timer);
    scene.time.delayedCall(10, ignore);
    play(150);
    audit.dispose();
    expect(callback.mock.calls).toEqual([[1]]);
    expect(callback.mock.contexts[0]).toBe(timer);
    expect(timer.callback).toBe(callback);
    expect(silent.callback).toBeUndefined();
  });

  test('an audit that starts before the game has booted sees its scenes', async () => {
    const scene = new Phaser.Scene('level');
    const game = new Phaser.Game({
      type: Phaser.HEADLESS,
      banner: false,
      audio: { noAudio: true },
      scene,
    });
    game.loop.start = () => game.loop;
    const audit = startAudit(game);
    startAudit(game);
    await new Promise((resolve) => game.events.once('ready', resolve));
    game.events.on('blur', ignore, scene);
    game.scene.remove('level');
    game.events.emit('blur');
    expect(audit.findings).toMatchObject([{ reason: 'stopped scene' }]);
  });

  test('an audit of a second game sees the scenes that are already running', async () => {
    await startPhaser();
    const scene = new Phaser.Scene('level');
    const { game } = await startGame(Phaser, scene);
    const audit = startAudit(game);
    game.events.on('blur', ignore, scene);
    game.scene.stop('level');
    game.events.emit('blur');
    expect(audit.findings).toMatchObject([{ reason: 'stopped scene' }]);
  });

  describe.each(['connect', 'audit'])('with %s first', (first) => {
    async function startBoth() {
      const scene = new Phaser.Scene('level');
      const { game, frame } = await startGame(Phaser, scene);
      const early = first === 'audit' ? startAudit(game) : undefined;
      const connection = connect(game, new EventBus());
      afterTest.push(connection.dispose);
      return {
        game,
        scene,
        connection,
        audit: early ?? startAudit(game),
        play: player(() => frame(FRAME_MS)),
      };
    }

    test('what Knell looks after is no finding', async () => {
      const { game, scene, audit, play } = await startBoth();
      repeat(5, () => {
        const [dead, pooled] = [addSprite(scene), addSprite(scene)];
        scene.tweens.add({
          targets: dead,
          x: 9,
          duration: 300,
          onComplete: () => dead.setAlpha(0),
        });
        scene.tweens.add({ targets: [dead, pooled], angle: 9, duration: 700, loop: -1 });
        bagFor(dead).listen(game.events, 'blur', () => dead.x++);
        bagFor(scene).listen(window, 'resize', () => {});
        play(100);
        dead.destroy();
        pooled.setActive(false).setVisible(false);
        game.events.emit('blur');
        play(4500);
        scene.scene.restart();
        play(100);
      });
      expect(audit.findings).toEqual([]);
    });

    test('mistakes of both kinds are found, also after the connection has ended', async () => {
      const { scene, connection, audit, play } = await startBoth();
      const sprite = addSprite(scene);
      after(sprite, 100, ignore);
      sprite.setActive(false);
      connection.dispose();
      setTimeout(() => sprite.x++, 100);
      sprite.destroy();
      play(300);
      expect(audit.findings.map(({ reason }) => reason).sort()).toEqual([
        'destroyed',
        'ended by leaving',
      ]);
    });

    test('the connection works after the audit has ended', async () => {
      const { scene, audit, play } = await startBoth();
      const [sprite, handler] = [addSprite(scene), vi.fn()];
      after(sprite, 100, handler);
      audit.dispose();
      sprite.setActive(false);
      after(sprite, 100, handler);
      play(300);
      expect(handler).toHaveBeenCalledOnce();
    });
  });

  test('a correct game with a pool, a cached screen and a pause menu gives no finding', async () => {
    const { game, start, play, audit } = await startPhaser();
    const boot = start(() => game.events.on('blur', () => (game.sound.mute = true)), 'boot');
    boot.scene.stop();
    const menu = start((scene) => {
      scene.tweens.add({ targets: addSprite(scene), alpha: 0, yoyo: true, repeat: -1 });
      scene.input.keyboard!.on('keydown-P', () => scene.scene.sleep());
      scene.events.on('wake', ignore, scene);
    }, 'menu');
    menu.scene.sleep();
    let fire = ignore;
    const level = start((scene) => {
      const [score, pool] = [addSprite(scene), scene.add.group({ defaultKey: '__DEFAULT' })];
      const onScore = () => score.x++;
      const onKey = () => fire();
      game.events.on('score', onScore);
      window.addEventListener('keydown', onKey, untilTestEnds());
      scene.input.on('pointerdown', onKey);
      scene.events.once('shutdown', () => {
        game.events.off('score', onScore);
        window.removeEventListener('keydown', onKey);
      });
      scene.time.addEvent({ delay: 100, repeat: 5, callback: onKey });
      fire = () => {
        const bullet = (pool.get() as Sprite).setActive(true).setVisible(true);
        const spin = scene.tweens.add({ targets: bullet, angle: 360, repeat: -1 });
        const spark = addSprite(scene);
        scene.tweens.add({
          targets: spark,
          alpha: 0,
          duration: 100,
          onComplete: () => spark.destroy(),
        });
        scene.time.delayedCall(200, () => spark.active && spark.setAlpha(1));
        scene.time.delayedCall(250, () => {
          spin.stop();
          pool.killAndHide(bullet);
          game.events.emit('score');
        });
      };
    });
    repeat(10, (round) => {
      play(round === 5 ? 6000 : 500);
      level.scene.pause();
      menu.scene.wake();
      play(200);
      game.events.emit('blur');
      menu.scene.sleep();
      level.scene.resume();
      play(100);
      level.scene.restart();
    });
    play(500);
    expect(audit.findings).toEqual([]);
  });
});
