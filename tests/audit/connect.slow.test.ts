// @vitest-environment happy-dom
import { gsap } from 'gsap';
import { EventBus, type SubscriptionBag } from 'knell';
import * as pixi from 'knell/pixi';
import * as three from 'knell/three';
import { every, own } from 'knell/time';
import { Container } from 'pixi.js';
import { Group, Scene } from 'three';
import { describe, expect, test, vi } from 'vitest';
import { createApp } from './pixi-game.js';
import { afterTest, FRAME_MS, player, repeat, startAudit } from './set-up.js';

/** Each engine's game, behind the few calls that the tests need. */
const ENGINES = {
  Pixi() {
    const app = createApp();
    return {
      subject: app,
      connect: () => pixi.connect(app, new EventBus(), { gsap }),
      play: app.play,
      spawn() {
        const sprite = app.stage.addChild(new Container());
        return {
          object: sprite,
          bag: pixi.bagFor(sprite) as SubscriptionBag,
          destroy: () => sprite.destroy(),
          change: () => (sprite.alpha /= 2),
        };
      },
    };
  },
  'three.js'() {
    const scene = new Scene();
    let loop: ReturnType<typeof three.connect>;
    return {
      subject: scene,
      connect: () => (loop = three.connect(scene, new EventBus(), { gsap })),
      play: player(() => loop.frame(FRAME_MS)),
      spawn() {
        const group = new Group();
        scene.add(group);
        const destroy = () => group.removeFromParent().dispose();
        return {
          object: group,
          bag: three.bagFor(group) as SubscriptionBag,
          destroy,
          change: () => group.position.x++,
        };
      },
    };
  },
};

describe.each(Object.entries(ENGINES))('%s', (_, createGame) => {
  describe.each(['connect', 'audit'])('with %s first', (first) => {
    function startBoth() {
      const game = createGame();
      const early = first === 'audit' ? startAudit(game.subject) : undefined;
      const connection = game.connect();
      afterTest.push(connection.dispose);
      return { ...game, connection, audit: early ?? startAudit(game.subject) };
    }

    test('what Knell looks after is no finding', async () => {
      const { spawn, play, audit } = startBoth();
      for (let round = 0; round < 8; round++) {
        const [dead, removed] = [spawn(), spawn()];
        for (const { object, bag, change } of [dead, removed]) {
          gsap.to(object.scale, { x: 2, duration: 0.3, onComplete: change });
          gsap.timeline({ repeat: -1 }).to(object.position, { y: 9, duration: 0.7 });
          own(bag, gsap.to({ time: 0 }, { time: 1, repeat: -1, onUpdate: change }));
          every(bag.listen(window, 'resize', change), 100, change);
        }
        play(100);
        dead.destroy();
        removed.object.removeFromParent();
        await Promise.resolve();
        window.dispatchEvent(new Event('resize'));
        play(1000);
      }
      expect(audit.findings).toEqual([]);
    });

    test('a mistake is still found after the connection has ended', () => {
      const { spawn, connection, audit } = startBoth();
      const { destroy, change } = spawn();
      connection.dispose();
      setTimeout(change, 100);
      destroy();
      vi.advanceTimersByTime(100);
      expect(audit.findings).toMatchObject([{ reason: 'destroyed' }]);
    });

    test('an endless tween that piles up in a pooled object is found', () => {
      const { spawn, play, audit } = startBoth();
      const { object } = spawn();
      const parent = object.parent as Container & Scene;
      repeat(5, () => {
        object.removeFromParent();
        (parent.addChild ?? parent.add).call(parent, object as never);
        gsap.to(object.scale, { x: 2, repeat: -1 });
        play(100);
      });
      expect(audit.findings).toMatchObject([{ reason: 'growing' }]);
    });

    test('the connection works after the audit has ended', () => {
      const { spawn, play, audit } = startBoth();
      const { object } = spawn();
      audit.dispose();
      gsap.timeline({ repeat: -1 }).to(object.position, { x: 9 });
      object.removeFromParent();
      play(200);
      expect(object.position.x).toBe(0);
    });
  });
});
