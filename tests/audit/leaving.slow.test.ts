import { EventBus, GameEvent } from 'knell';
import { defineEngine } from 'knell/extend';
import { after, every, script, sleep } from 'knell/time';
import { Group, type Object3D, Scene } from 'three';
import { expect, test } from 'vitest';
import { FRAME_MS, player, repeat, startAudit, testMistakes } from './set-up.js';

class Opened extends GameEvent('Opened') {}

const ignore = (): void => {};

/** The audit is given only the scene, and finds the bus by itself. */
function startConnected() {
  const engine = defineEngine<Object3D>({
    isObject: (value) => 'isObject3D' in value,
    isDestroyed: () => false,
    parentOf: (object) => object.parent,
    watch(object) {
      for (const name of ['added', 'removed'] as const)
        object.addEventListener(name, () => engine.update(object));
    },
  });
  const [scene, bus, enemy] = [new Scene(), new EventBus(), new Group()];
  const loop = engine.connect(scene, bus);
  const audit = startAudit(scene);
  scene.add(enemy);
  return {
    scene,
    bus,
    enemy,
    bag: engine.bagFor(enemy),
    audit,
    play: player(() => loop.frame(FRAME_MS)),
  };
}

testMistakes(startConnected, [
  [
    'a respawn timer that starts just before its owner leaves',
    'ended by leaving',
    ({ enemy, bag, play }, isMended) => {
      if (isMended) enemy.removeFromParent();
      after(bag, 100, ignore); // planted
      enemy.removeFromParent();
      play(300);
    },
  ],
  [
    'a script that removes its own host',
    'ended by leaving',
    ({ enemy, bag, play }, isMended) => {
      function* die() {
        if (isMended) yield* sleep(100);
        enemy.removeFromParent();
        yield* sleep(100);
      }
      script(bag, die); // planted
      play(300);
    },
  ],
  [
    'a once that misses its event after its owner has returned',
    'missed event',
    async ({ scene, bus, enemy, bag, play }, isMended) => {
      bag.once(Opened, ignore); // planted
      bag.on(Opened, () => {});
      enemy.removeFromParent();
      await Promise.resolve();
      every(bag, 100, ignore);
      if (isMended) bus.emit(new Opened());
      scene.add(enemy);
      bag.disable();
      if (!isMended) bus.emit(new Opened());
      play(3500);
    },
  ],
]);

test('a timer that is only sometimes ended in its first frame is no finding', () => {
  const { scene, enemy, bag, play, audit } = startConnected();
  repeat(3, (life) => {
    scene.add(enemy);
    after(bag, 1000, ignore);
    play(life === 1 ? 0 : 300);
    enemy.removeFromParent();
  });
  expect(audit.findings).toEqual([]);
});
