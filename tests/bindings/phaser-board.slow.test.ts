// @vitest-environment happy-dom
import { script, wait } from 'knell/time';
import type { GameObjects, Scene, Tweens } from 'phaser';
import { describe, expect, test } from 'vitest';
import { EACH_PHASER, startConnected } from '../support/connected-phaser.js';

type Piece = GameObjects.Sprite;

const shrink = (piece: Piece): Tweens.Tween =>
  piece.scene.tweens.add({ targets: piece, scale: 0, duration: 100 });

/** The ways in which a board can wait for a piece to pop. */
const POPS = {
  onComplete: (piece) =>
    new Promise((resolve) => shrink(piece).once('complete', () => resolve(true))),
  "the board's wait": (piece, board) => wait(board, shrink(piece)),
  "the piece's wait": (piece) => wait(piece, shrink(piece)),
  "the piece's script": (piece) => script(piece, ({ wait }) => wait(shrink(piece))).finished,
  "a wait for the piece's event": (piece, board) => wait(board, piece, 'popped'),
} satisfies Record<string, (piece: Piece, board: Scene) => Promise<unknown>>;

const FATES = {
  'is destroyed': (piece) => piece.destroy(),
  'is pooled': (piece) => piece.setActive(false),
  'is destroyed with its container': (piece) => piece.parentContainer.destroy(),
  'is pooled with its container': (piece) => piece.parentContainer.setActive(false),
  'is in a scene that stops': (piece) => piece.scene.game.scene.stop('main'),
} satisfies Record<string, (piece: Piece) => unknown>;

function expectedOutcome(pop: keyof typeof POPS, fate: keyof typeof FATES): unknown {
  if (pop === 'onComplete' || pop === "the board's wait")
    return fate !== 'is in a scene that stops';
  if (pop === "the piece's script") return false;
  return expect.stringMatching(
    fate.includes('pooled') ? /^AbortError.*(left|inactive)/ : /^AbortError.*(destroyed|ended)/,
  );
}

const CASES = (Object.keys(POPS) as (keyof typeof POPS)[])
  .flatMap((pop) =>
    (Object.keys(FATES) as (keyof typeof FATES)[]).map((fate) => [pop, fate] as const),
  )
  // Phaser drops the tweens of a stopped scene with no event, and `connect` does not change that.
  .filter(([pop, fate]) => pop !== 'onComplete' || fate !== 'is in a scene that stops');

describe.each(EACH_PHASER)('Phaser %s', (_, Phaser) => {
  test.each(CASES)(
    'a board that awaits %s goes on or gets an error, if the piece %s',
    async (pop, fate) => {
      const { scene, other: board, addSprite, framesAsync } = await startConnected(Phaser);
      const piece = addSprite();
      scene.add.container(0, 0, [piece]);
      let outcome: unknown = 'still waiting';
      POPS[pop](piece, board).then(
        (value) => (outcome = value),
        (error) => (outcome = String(error)),
      );
      await framesAsync(3);
      FATES[fate](piece);
      await framesAsync(12);
      expect(outcome).toEqual(expectedOutcome(pop, fate));
    },
  );
});
