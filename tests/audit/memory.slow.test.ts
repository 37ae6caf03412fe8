import '../support/headless-pixi.js';
import { gsap } from 'gsap';
import { Container } from 'pixi.js';
import { expect, test, vi } from 'vitest';
import { collectGarbage, FLAT_BYTES, isFreed } from '../support/memory.js';
import { createApp, startPixi } from './pixi-game.js';
import { repeat, startAudit } from './set-up.js';

/** Collecting waits for real timeouts, so only the audit's interval is left fake. */
function startWithRealTimeouts() {
  vi.useRealTimers();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  return startPixi();
}

function live({ stage, ticker, events }: ReturnType<typeof createApp>): Container {
  const sprite = stage.addChild(new Container());
  const move = () => sprite.x++;
  ticker.add(move, sprite).remove(move, sprite);
  events.on('score', move, sprite).off('score', move, sprite);
  clearInterval(setInterval(move, 100));
  gsap.to(sprite, { x: 1, repeat: -1 }).kill();
  return sprite;
}

test.each(['destroy', 'removeFromParent'] as const)('an object is freed after %s', async (end) => {
  const game = startWithRealTimeouts();
  const make = () => {
    const sprite = live(game);
    sprite[end]();
    game.play(4000);
    return sprite;
  };
  expect(await isFreed(make)).toBe(true);
  game.play(500);
  expect(game.audit.findings).toEqual([]);
});

test('a line that outlives levels that have been collected is found', async () => {
  const game = startWithRealTimeouts();
  for (let level = 0; level < 8; level++) {
    game.events.on('score', () => {});
    game.stage.addChild(new Container()).addChild(new Container());
    game.stage.children[0]!.destroy();
    await collectGarbage();
    game.play(250);
  }
  expect(game.audit.findings).toMatchObject([{ reason: 'growing' }]);
});

test('a mistake is still found in a steady stream of destroyed objects', () => {
  const { stage, play, audit } = startPixi();
  repeat(2500, () => stage.addChild(new Container()).destroy());
  play(250);
  const sprite = stage.addChild(new Container());
  setTimeout(() => (sprite.alpha = 0), 10);
  sprite.destroy();
  play(50);
  expect(audit.findings).toMatchObject([{ reason: 'destroyed' }]);
});

test('a line that starts thousands of things is sampled, and hides no other line', () => {
  const { stage, events, play, audit } = startPixi();
  const sprites = Array.from({ length: 2500 }, () => stage.addChild(new Container()));
  const calls = sprites.map((sprite) => {
    events.on('score', sprite.sortChildren, sprite);
    return gsap.delayedCall(9, () => {});
  });
  events.on('score', () => {}, sprites[0]);
  events.off('score', sprites[0]!.sortChildren, sprites.at(-1));
  for (const sprite of sprites) sprite.destroy();
  for (const call of calls) call.kill();
  events.emit('score');
  play(250);
  expect(events.listenerCount('score')).toBe(2500);
  expect(audit.findings.map(({ count }) => count)).toEqual([2000, 1]);
});

test('an application is freed while its audit runs', async () => {
  startWithRealTimeouts();
  const make = () => {
    const app = createApp();
    startAudit(app);
    live(app);
    return app.stage;
  };
  expect(await isFreed(make)).toBe(true);
});

test('memory stays flat while objects come and go', async () => {
  const game = startWithRealTimeouts();
  const churn = async () => {
    for (let round = 0; round < 10; round++) {
      repeat(500, () => live(game).destroy());
      game.play(250);
      await collectGarbage();
    }
  };
  await churn();
  const before = process.memoryUsage().heapUsed;
  await churn();
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(FLAT_BYTES);
});
