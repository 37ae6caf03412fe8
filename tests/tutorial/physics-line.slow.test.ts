// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { EventBus } from 'knell';
import { bagFor, connect } from 'knell/phaser';
import { pause } from 'knell/time';
import { expect, onTestFinished, test } from 'vitest';
import { PHASERS, startGame } from '../support/headless-phaser.js';

const [CODE] = /^\/\/ An Arcade body[^]*?^\}\);/m.exec(readFileSync('docs/engines.md', 'utf8'))!;

test.each(PHASERS)("the manual's code stops a body during a pause, in $VERSION", async (Phaser) => {
  const scene = new Phaser.Scene({ key: 'level', physics: { arcade: {} } });
  const { game, frame } = await startGame(Phaser, scene);
  const connection = connect(game, new EventBus());
  onTestFinished(() => connection.dispose());
  const hero = scene.physics.add.image(0, 0, '__DEFAULT').setVelocityX(100);
  runInNewContext(CODE, { bagFor, hero, body: hero.body });
  function distanceInFrames(): number {
    const start = hero.x;
    for (let count = 0; count < 10; count++) frame(20);
    return hero.x - start;
  }

  expect(distanceInFrames()).toBeGreaterThan(15);
  const paused = pause(hero);
  expect(distanceInFrames()).toBe(0);
  paused.dispose();
  expect(distanceInFrames()).toBeGreaterThan(15);
  expect(() => hero.destroy()).not.toThrow();
});
