import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type * as Phaser from 'phaser';
import type { Frame, Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../support/shell.js';
import { serveViteProject } from '../support/vite-project.js';
import {
  findEmbeddedGame,
  type GameWindow,
  type Point,
  useManualGames,
} from './manual-games-driver.js';

declare const window: GameWindow & { game?: Phaser.Game };

const open = useManualGames();
const PAUSE = { x: 524, y: 34 };
const FIRST_CHOICE = { x: 300, y: 315 };
const SECOND_CHOICE = { x: 300, y: 395 };

/** Runs in the page. It plays some frames, draws only the last, and describes the game. */
async function playAndLook(frames: number) {
  const game = window.game!;
  for (let left = frames; left > 0; left--) {
    game.loop.callback = (left > 1 ? game.headlessStep : game.step).bind(game);
    window.frame(20);
    // A browser lets promises settle between two frames.
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
  }

  const { scenes } = game.scene;
  const within = (parent: object): object[] =>
    ((parent as { list?: object[] }).list ?? []).flatMap((child) => [child, ...within(child)]);
  const objects = scenes.flatMap((scene) => within(scene.children)) as Phaser.GameObjects.Image[];
  const sprites = (name: string) =>
    objects
      .filter(({ texture }) => texture?.key?.endsWith(name))
      .map(({ x, y, scaleX, alpha, texture }) => ({ x, y, scaleX, alpha, key: texture.key }));
  const countListeners = (emitter: Phaser.Events.EventEmitter) =>
    emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0);
  return {
    texts: objects.flatMap((object) => (Reflect.get(object, 'text') as string) || []),
    hero: sprites('hero')[0]!,
    slimes: sprites('slime'),
    heroAngle: objects.find(({ texture }) => texture?.key === 'hero')!.angle,
    hearts: sprites('heart').filter(({ alpha }) => alpha === 1).length,
    counts: {
      bus: window.bus.listenerCount(),
      objects: objects.length,
      game: [game.events, game.scale, game.input.events, game.textures].map(countListeners),
      scenes: scenes.map(({ events, input, tweens }) => ({
        listeners: [events, input, input.keyboard!].map(countListeners),
        tweens: tweens.tweens.length,
      })),
    },
  };
}

async function waitForGame(frame: Page | Frame) {
  await expect.poll(() => frame.evaluate(() => window.game?.isRunning)).toBe(true);
  return (frames: number) => frame.evaluate(playAndLook, frames);
}

async function startGame(path = 'phaser-game/play.html') {
  const page = await open(path, { width: 600, height: 500 });
  const play = await waitForGame(page);
  async function click({ x, y }: Point, frames: number) {
    await page.mouse.click(x, y);
    return play(frames);
  }
  async function press(key: string, frames = 1) {
    await page.keyboard.press(key);
    return play(frames);
  }
  async function playUntil(isDone: (view: Awaited<ReturnType<typeof play>>) => unknown, step = 1) {
    for (let frames = 0; frames < 3000; frames += step) {
      const view = await play(step);
      if (isDone(view)) return view;
    }
    throw new Error(`The game never reached ${String(isDone)}.`);
  }
  expect((await play(5)).texts).toContain('Slime Meadow');
  await click(FIRST_CHOICE, 3);

  async function lose() {
    const over = await playUntil(({ texts }) => texts.includes('Game over'), 200);
    expect(over.hearts).toBe(0);
    return click(FIRST_CHOICE, 36);
  }

  // Each run is interrupted at another point of a dash, a hit-stop or a slime's attack.
  async function quit(run: number) {
    const { slimes } = await play(90 + run * 3);
    await click(slimes[0]!, 1 + run);
    const paused = await click(PAUSE, 13);
    expect(paused.counts.scenes[0]!.tweens).toBeGreaterThan(0);
    return click(SECOND_CHOICE, 36);
  }

  const playAndRestart = (run: number) => (run % 5 === 4 ? lose() : quit(run));
  return { page, play, click, press, playUntil, playAndRestart };
}

test('a hit interrupts an attack and freezes the world, and clearing a wave starts the next', async () => {
  const { play, click, playUntil } = await startGame();
  const { slimes } = await playUntil(
    (view) => view.slimes.some((s) => s.key === 'angry-slime'),
    10,
  );
  const index = slimes.findIndex(({ key }) => key === 'angry-slime');
  await click(slimes[index]!, 1);
  const hit = await playUntil((view) => view.slimes[index]!.key === 'hurt-slime');
  expect(await play(2)).toMatchObject({ hero: hit.hero, slimes: hit.slimes });
  let view = await play(8);
  expect(view.hero).not.toEqual(hit.hero);
  expect(view.slimes[index]).toMatchObject({ key: 'hurt-slime', scaleX: 1 });

  for (let dash = 0; dash < 30 && view.slimes.length > 0; dash++) {
    view = await click(view.slimes[0]!, 20);
  }
  view = await playUntil(({ slimes: next }) => next.length > 0, 10);
  expect(view.texts).toEqual(['Wave 2', 'Score 30', 'Pause']);
  expect(view.slimes).toHaveLength(4);
});

test('the dialog pauses the level, by its button or by the keyboard, and resumes it', async () => {
  const { page, play, click } = await startGame();
  await play(90);
  for (const pause of [() => click(PAUSE, 0), () => page.keyboard.press('p')]) {
    await pause();
    const paused = await play(20);
    expect(paused.texts).toContain('Paused');
    expect(await click({ x: 100, y: 400 }, 50)).toEqual(paused);
    const resumed = await click(FIRST_CHOICE, 10);
    expect(resumed.texts).not.toContain('Paused');
    expect(resumed.slimes).not.toEqual(paused.slimes);
    expect(resumed.hero).toMatchObject({ x: 300, y: 250 });
  }
});

test('P pauses and resumes, and holding it does nothing more', async () => {
  const { page, play, press } = await startGame();
  await play(90);
  const paused = await press('p');
  expect(paused.texts).toContain('Paused');
  await page.keyboard.down('p');
  await play(1);
  await page.keyboard.down('p');
  const resumed = await play(10);
  expect(resumed.texts).not.toContain('Paused');
  expect(resumed.slimes).not.toEqual(paused.slimes);
});

test('the arrow keys select a button of a dialog, and Enter or Space presses it', async () => {
  const { play, press } = await startGame();
  await play(90);
  for (const key of ['p', 'ArrowDown', 'ArrowUp']) await press(key);
  const resumed = await press('Space');
  expect(resumed.texts).not.toContain('Paused');
  expect(resumed.slimes).toHaveLength(3);
  for (const key of ['p', 'ArrowDown']) await press(key);
  const restarted = await press('Enter', 3);
  expect(restarted.texts).not.toContain('Paused');
  expect(restarted.slimes).toHaveLength(0);
});

test("a pause in the frame of the hero's death does not lose the Game over dialog", async () => {
  const { page, play, press, playUntil } = await startGame();
  // The hero turns to 450 degrees as it dies, which Phaser reports as 90.
  const isAboutToDie = ({ heroAngle }: { heroAngle: number }) => heroAngle > 70 && heroAngle < 90;
  await playUntil(({ hearts }) => hearts === 1, 40);
  await playUntil(({ heroAngle }) => heroAngle < 0, 5);
  await playUntil(isAboutToDie);

  // From here on, the player pauses before each frame.
  let view;
  for (let frame = 0; frame < 4 && !view?.texts.includes('Game over'); frame++) {
    expect((await press('p', 3)).texts).toContain('Paused');
    view = await press('p');
  }
  expect(view?.texts).toContain('Game over');
  const afterP = await press('p');
  expect(afterP.texts).toContain('Game over');
  expect(afterP.texts).not.toContain('Paused');
  await page.keyboard.press('Enter');
  expect((await play(3)).hearts).toBe(3);
});

test("20 restarts leave nothing on the bus, on Phaser's emitters or in its tween managers", async () => {
  const { playAndRestart } = await startGame();
  const counts = [];
  for (let run = 0; run < 20; run++) {
    const fresh = await playAndRestart(run);
    expect(fresh).toMatchObject({ texts: ['Wave 1', 'Score 0', 'Pause'], hearts: 3 });
    expect(fresh.slimes).toHaveLength(3);
    counts.push(fresh.counts);
  }
  expect(counts).toEqual(Array(20).fill(counts[0]));
});

const MISTAKE = `
const image = game.scene.scenes[0].add.image(0, 0, 'heart');
game.events.once('step', image.setName, image);
image.destroy();
`;

test('copied into a Vite project, the game gives the audit nothing to report in ten restarts', async () => {
  const project = await serveViteProject(['phaser'], (root) => {
    cpSync('docs/phaser-game', join(root, 'phaser-game'), { recursive: true });
    writeFiles(root, { 'mistake.js': MISTAKE });
  });
  onTestFinished(project.close);
  const { page, play, playAndRestart } = await startGame(`${project.url}phaser-game/play.html`);
  for (let run = 0; run < 10; run++) await playAndRestart(run);

  // One real mistake comes last. Its report shows that the game's audit has been running.
  await page.addScriptTag({ type: 'module', url: '/mistake.js' });
  await play(3);
  const findings = async () =>
    (await page.consoleMessages()).map((each) => each.text()).filter((text) => /Knell/.test(text));
  await expect.poll(async () => (await findings()).join()).toContain('mistake.js');
  expect(await findings()).toHaveLength(1);
});

test('on a phone, the game plays by touch on its page', async () => {
  const page = await open('phaser-game.html', { width: 375, height: 700 });
  const { frame, tap } = await findEmbeddedGame(page, 600);
  const play = await waitForGame(frame);
  for (const point of [FIRST_CHOICE, { x: 200, y: 250 }]) {
    await play(5);
    await tap(point);
  }
  expect((await play(20)).hero.x).toBeCloseTo(200, -1);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
