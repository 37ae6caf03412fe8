// @vitest-environment happy-dom
import '../support/headless-pixi.js';
import { gsap } from 'gsap';
import { type Follower, Inspector } from 'knell/inspector';
import { assertNoLeaks } from 'knell/testing';
import { expect, test } from 'vitest';
import { EACH_PHASER, startConnected } from '../support/connected-phaser.js';
import { connectedPixi } from '../support/connected-pixi.js';
import { lineAt } from './toy-stage.js';

const linesOf = ({ subscriptions }: Follower) => subscriptions.map(({ site }) => lineAt(site));

test("a GSAP tween and a timeline have the user's line", () => {
  const { bus, add } = connectedPixi();
  const piece = add();
  const follower = new Inspector(bus, { captureSites: true }).follow(piece);
  gsap.to(piece.scale, { x: 0, duration: 1 });
  gsap.timeline().fromTo(piece, { x: 0 }, { x: 1, duration: 1 });
  expect(linesOf(follower)).toEqual([
    'gsap.to(piece.scale, { x: 0, duration: 1 });',
    'gsap.timeline().fromTo(piece, { x: 0 }, { x: 1, duration: 1 });',
  ]);
});

test('an endless GSAP tween is a leak until its Pixi container is removed', () => {
  const { bus, add } = connectedPixi();
  const spin = () => gsap.to(add(), { rotation: 1, repeat: -1 }).targets<ReturnType<typeof add>>();
  expect(() => assertNoLeaks(bus, spin)).toThrow('1 × tween (GSAP tween): Container');
  expect(() => assertNoLeaks(bus, () => spin()[0]!.removeFromParent())).not.toThrow();
});

test.each(EACH_PHASER)(
  "a tween and a chain of Phaser %s have the user's line",
  async (_, Phaser) => {
    const { bus, scene, addSprite, frames } = await startConnected(Phaser);
    const sprite = addSprite();
    const follower = new Inspector(bus, { captureSites: true }).follow(sprite);
    scene.tweens.add({ targets: sprite, x: 1, delay: 15 });
    scene.tweens.chain({ targets: sprite, tweens: [{ y: 1 }] });
    frames(5);
    expect(linesOf(follower)).toEqual([
      'scene.tweens.add({ targets: sprite, x: 1, delay: 15 });',
      'scene.tweens.chain({ targets: sprite, tweens: [{ y: 1 }] });',
    ]);
  },
);
