import { readFileSync } from 'node:fs';
import type { Application, Container, Text } from 'pixi.js';
import type { Frame, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  findEmbeddedGame,
  type GameWindow,
  type Point,
  useManualGames,
} from './manual-games-driver.js';

declare const window: GameWindow & { app?: Application };
type Ghost = Container & { body: Container };

const open = useManualGames();
const START = { x: 10, y: 390 };
const PAUSE = { x: 410, y: 32 };
const PLAY_AGAIN = { x: 240, y: 230 };

/** Runs in the page. It plays for `ms`, draws only the last frame, and describes the stage. */
async function playAndLook(ms: number) {
  const app = window.app!;
  const { render } = app.renderer;
  app.renderer.render = () => {};
  for (let elapsed = 0; elapsed < ms; elapsed += 50) {
    window.frame(50);
    // As in a real page, async code runs between two frames.
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
  }
  app.renderer.render = render;
  app.render();

  const flatten = (node: Container): Container[] => [node, ...node.children.flatMap(flatten)];
  const nodes = flatten(app.stage);
  const ghosts = nodes.filter((node): node is Ghost => 'body' in node);
  return {
    texts: nodes.flatMap((node) => (node as Text).text ?? []),
    ghosts: ghosts.map(({ x, y, alpha, body, children: [, bar, sparkles] }) => ({
      x,
      y,
      alpha,
      angle: body.angle,
      width: body.scale.x,
      bar: bar?.children[1]!.scale.x,
      sparkles: sparkles?.rotation,
    })),
    nodes: nodes.length,
    subscriptions: window.bus.listenerCount(),
  };
}

async function waitForGame(frame: Page | Frame) {
  await expect.poll(() => frame.evaluate(() => 'app' in window)).toBe(true);
  return (ms = 0) => frame.evaluate(playAndLook, ms);
}

async function openStep(step: number) {
  const page = await open(`tutorial/play.html?step=${step}`, { width: 480, height: 400 });
  const warnings: string[] = [];
  page.on(
    'console',
    (message) => message.text().includes('Knell') && warnings.push(message.text()),
  );
  const play = await waitForGame(page);
  const click = ({ x, y }: Point) => page.mouse.click(x, y);
  await click(START);
  async function hitFirstGhost(times: number) {
    const { ghosts } = await play();
    for (let hit = 0; hit < times; hit++) await click(ghosts[0]!);
    return play();
  }
  return { page, warnings, play, click, hitFirstGhost };
}

test('step 1: a tap on the ghost scores, and a tap beside it does not', async () => {
  const { play, click, hitFirstGhost } = await openStep(1);
  expect((await hitFirstGhost(2)).texts).toEqual(['Score: 2']);
  await click({ x: 240, y: 300 });
  expect((await play()).texts).toEqual(['Score: 2']);
});

test('step 2: ghosts appear, fall and vanish, and their subscriptions end', async () => {
  const { play } = await openStep(2);
  const early = await play(2000);
  expect(early.ghosts).toHaveLength(2);
  expect(early.ghosts[0]!.y).toBeCloseTo(90 + 2000 * 0.04, -1);
  const later = await play(4500);
  expect(later.ghosts).toHaveLength(4);
  expect((await play(6000)).subscriptions).toBe(later.subscriptions);
});

test('step 3: three taps destroy one ghost, and do not harm another', async () => {
  const { play, hitFirstGhost } = await openStep(3);
  const [, second] = (await play(2900)).ghosts;
  expect((await hitFirstGhost(2)).ghosts).toHaveLength(2);
  expect((await hitFirstGhost(1)).ghosts).toEqual([second]);
  expect((await hitFirstGhost(2)).ghosts).toHaveLength(1);
});

test("step 4: each bar shows its own ghost's health", async () => {
  const { play, hitFirstGhost } = await openStep(4);
  await play(2900);
  expect((await hitFirstGhost(1)).ghosts.map(({ bar }) => bar)).toEqual([2 / 3, 1]);
});

test('step 5: a hit squashes a ghost, and a dying ghost rises and ignores taps', async () => {
  const { play, hitFirstGhost } = await openStep(5);
  expect((await play(700)).ghosts[0]!.angle).toBeLessThan(0);
  const [squashed] = (await hitFirstGhost(1)).ghosts;
  expect(squashed!.width).toBe(1.3);
  expect((await hitFirstGhost(4)).texts).toEqual(['Score: 3']);
  const [dying] = (await play(250)).ghosts;
  expect(dying!.y).toBeLessThan(squashed!.y);
  expect(dying!.alpha).toBeLessThan(1);
  expect((await play(400)).ghosts).toEqual([]);
});

test('step 6: a pause stops movement, tweens, timers and taps, and the game speeds up', async () => {
  const { play, click, hitFirstGhost } = await openStep(6);
  await play(300);
  await click(PAUSE);
  const paused = await hitFirstGhost(1);
  expect(paused.texts).toEqual(['Score: 0', 'Resume']);
  expect(await play(3000)).toEqual(paused);

  await click(PAUSE);
  const before = await play(5000);
  const after = await play(100);
  expect(after.ghosts[0]!.y - before.ghosts[0]!.y).toBeCloseTo(100 * 0.04 * 1.1);
});

test('step 6: a blow stops the level for 80 ms, and two blows do not leave it stopped', async () => {
  const { play, hitFirstGhost } = await openStep(6);
  await play(700);
  const struck = await hitFirstGhost(2);
  expect((await play(100)).ghosts).toEqual(struck.ghosts);
  expect((await play(100)).ghosts[0]!.y - struck.ghosts[0]!.y).toBeCloseTo(100 * 0.04);
});

test('step 7: a landing ends the round, and a restart leaves nothing behind', async () => {
  const { play, click } = await openStep(7);
  const { nodes, subscriptions } = await play(200);
  for (let round = 0; round < 3; round++) {
    const over = await play(6000);
    expect(over.texts).toContain('A ghost landed!');
    expect(await play(500)).toEqual(over);
    await click(PLAY_AGAIN);
    expect(await play(200)).toMatchObject({ nodes, subscriptions });
  }
});

test('after Pause is pressed on the game-over screen, "Play again" starts a running round', async () => {
  const { play, click } = await openStep(9);
  await play(6500);
  await click(PAUSE);
  expect((await play(100)).texts).toContain('Resume');
  await click(PLAY_AGAIN);
  const { texts, ghosts } = await play(500);
  expect(texts).toEqual(['Score: 0', 'Pause']);
  expect(ghosts[0]!.y).toBeCloseTo(90 + 500 * 0.04);
});

test('Pause and Resume on the game-over screen do not resume the lost round', async () => {
  const { play, click } = await openStep(9);
  const over = await play(6500);
  await click(PAUSE);
  await click(PAUSE);
  expect(await play(500)).toEqual(over);
});

/** Plays rounds in which one ghost dies and another lands, and returns Knell's warnings. */
async function playRounds(step: number, rounds: number): Promise<string[]> {
  const { page, warnings, play, click, hitFirstGhost } = await openStep(step);
  for (let round = 0; round < rounds; round++) {
    await play(300);
    await hitFirstGhost(3);
    expect((await play(8000)).texts).toContain('A ghost landed!');
    await click(PLAY_AGAIN);
  }
  // The audit looks four times a second, and fetches the source map before it reports.
  await page.waitForTimeout(1000);
  return warnings;
}

test('step 8: the audit reports the leak and its line', async () => {
  const lines = readFileSync('docs/tutorial/step-8.ts', 'utf8').split('\n');
  const leak = lines.findIndex((line) => line.includes('app.ticker.add')) + 1;
  const warnings = await playRounds(8, 1);
  await expect.poll(() => warnings).toEqual([expect.stringContaining(`step-8.ts, line ${leak} `)]);
});

test('the finished game gives no finding of the audit through ten restarts', async () => {
  expect(readFileSync('docs/tutorial/step-9.ts', 'utf8')).toContain('\naudit(app, { gsap });');
  expect(await playRounds(9, 10)).toEqual([]);
});

test('on a phone, the finished game plays by touch on its page, and does not leak', async () => {
  const page = await open('tutorial.html', { width: 375, height: 700 });
  const { frame, tap } = await findEmbeddedGame(page, 480);
  const play = await waitForGame(frame);
  expect((await play(2000)).ghosts).toMatchObject([{ y: 90 }]);
  await tap(START);

  const { ghosts, nodes, subscriptions } = await play(200);
  expect(ghosts[0]!.sparkles).toBeGreaterThan(0);
  for (let hit = 0; hit < 3; hit++) await tap(ghosts[0]!);
  expect((await play(8000)).texts).toEqual(expect.arrayContaining(['Score: 3', 'Play again']));
  await tap(PLAY_AGAIN);
  expect(await play(200)).toMatchObject({ nodes, subscriptions });

  expect(await page.locator('details').last().textContent()).toContain(
    'pause(level, { while: panel })',
  );
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
