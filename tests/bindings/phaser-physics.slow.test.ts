// @vitest-environment happy-dom
/** Physics follows no bag. These are the lines with which a game makes it follow one. */
import { EventBus, Tick } from 'knell';
import { bagFor, connect } from 'knell/phaser';
import { pause, scaleTime } from 'knell/time';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EACH_PHASER } from '../support/connected-phaser.js';
import { startGame } from '../support/headless-phaser.js';

describe.each(EACH_PHASER)('Phaser %s', (_, Phaser) => {
  /** A ball that moves by 10 in each frame. */
  async function start(customUpdate: boolean) {
    const physics = { default: 'arcade', arcade: { fixedStep: false, customUpdate } };
    const scene = new Phaser.Scene({ key: 'main', physics });
    const { game, frame } = await startGame(Phaser, scene);
    const connection = connect(game, new EventBus());
    onTestFinished(() => connection.dispose());
    const ball = scene.physics.add.image(0, 0, '__DEFAULT').setVelocityX(1000);
    function distanceInFrames(count: number): number {
      const { x } = ball;
      for (let done = 0; done < count; done++) frame();
      return ball.x - x;
    }
    return { scene, ball, distanceInFrames };
  }

  test('whileListening stops one body during a pause', async () => {
    const { ball, distanceInFrames } = await start(false);
    bagFor(ball).whileListening(() => {
      ball.body.moves = true;
      return () => (ball.body.moves = false);
    });
    const effect = pause(ball);
    expect(distanceInFrames(2)).toBe(0);
    effect.dispose();
    expect(distanceInFrames(2)).toBe(20);
  });

  test("a world that is updated on Tick slows and stops with the scene's bag", async () => {
    const { scene, distanceInFrames } = await start(true);
    bagFor(scene).on(Tick, ({ deltaMs }) => scene.physics.world.update(0, deltaMs));
    scaleTime(scene, 0.5);
    // A sprite takes its body's position in the next frame.
    distanceInFrames(1);
    expect(distanceInFrames(2)).toBe(10);
    scaleTime(scene, 0);
    distanceInFrames(1);
    expect(distanceInFrames(2)).toBe(0);
  });
});
