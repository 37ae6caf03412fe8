import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import type * as Excalibur from 'excalibur';
import type { SubscriptionBag, Tick } from 'knell';
import type { after, pause } from 'knell/time';
import type * as Phaser from 'phaser';
import type { Container } from 'pixi.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { EXAMPLES } from '../support/examples.js';
import { serve } from '../support/serve.js';
import { writeFiles } from '../support/shell.js';

/** The exports of the example that a page has loaded. */
declare const example: {
  game: Phaser.Game & Excalibur.Engine;
  ex: typeof Excalibur;
  bagFor(object: object): SubscriptionBag;
  Tick: typeof Tick;
  after: typeof after;
  pause: typeof pause;
  level: Container;
  held: Set<string>;
};

const FOLDER = 'dist/browser-examples';
const RUNNABLE = EXAMPLES.filter(({ mark, prints }) => mark === 'browser' && prints);

const exampleWith = (text: string) => EXAMPLES.find(({ code }) => code.includes(text))!;
const PHASER = exampleWith('// → a coin');
const KEYBOARD = exampleWith("'keyup'");
const EXCALIBUR = exampleWith("from 'excalibur'");

/** Lines that are added to an example, so that a test can reach its variables. */
const TEST_EXPORTS = new Map([
  [KEYBOARD, 'export { held, level, pause };'],
  [EXCALIBUR, "export { ex, game, Tick }; export { after, pause } from 'knell/time';"],
]);
const BUILT = [...RUNNABLE, KEYBOARD];

const newPage = useBrowser();
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  rmSync(FOLDER, { recursive: true, force: true });
  for (const each of BUILT) {
    const { file, code } = each;
    writeFiles(FOLDER, {
      [file]: code + (TEST_EXPORTS.get(each) ?? ''),
      [`${file}.html`]: `<link rel="icon" href="data:,"><body><script type="module">
        globalThis.example = await import('./${file.replace(/tsx?$/, 'js')}');</script>`,
    });
  }
  await build({
    entryPoints: BUILT.map(({ file }) => `${FOLDER}/${file}`),
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: 'esm',
    // Without the project's path aliases, `knell` resolves to the built package.
    tsconfigRaw: {},
    logLevel: 'error',
  });
  server = await serve(FOLDER);
});
afterAll(() => server.close());

async function open(file: string) {
  const page = await newPage();
  let printed = '';
  page.on('console', (message) => message.type() === 'log' && (printed += `${message.text()}\n`));
  // Pixi then uses its canvas renderer, which is much cheaper here.
  if (BUILT.find((each) => each.file === file)!.code.includes("'pixi.js'"))
    await page.addInitScript('delete window.WebGLRenderingContext; delete Navigator.prototype.gpu');
  await page.goto(`${server.url}${file}.html`);
  return { page, printed: () => printed };
}

test.each(RUNNABLE)('$file prints what it says', async ({ file, prints }) => {
  const { printed } = await open(file);
  // A game goes on running, so it may print more after these lines.
  await expect.poll(() => printed().slice(0, prints.length)).toBe(prints);
});

test("the engines page's Phaser scene resumes from a pause, and has one coin after restarts", async () => {
  const { page, printed } = await open(PHASER.file);
  await expect.poll(printed).toContain('a coin');
  const isPaused = () => page.evaluate(() => example.game.scene.scenes[0]!.scene.isPaused());
  await page.click('canvas');
  await expect.poll(isPaused).toBe(true);
  await page.keyboard.press('Space');
  await expect.poll(isPaused).toBe(false);

  const counts = await page.evaluate(async () => {
    const level = example.game.scene.scenes[0]!;
    const coins: number[] = [];
    for (let restart = 0; restart < 3; restart++) {
      level.scene.restart();
      await new Promise((resolve) => level.events.once('create', resolve));
      coins.push(level.children.length);
    }
    // The subscription that a restart must not trigger still works for a single coin.
    const coin = level.children.first;
    coin.destroy();
    return { coins, respawned: level.children.list.filter((each) => each !== coin).length };
  });
  expect(counts).toEqual({ coins: [1, 1, 1], respawned: 1 });
});

test('the keyboard recipe keeps a held key through a pause, and sees its release there', async () => {
  const { page } = await open(KEYBOARD.file);
  await page.waitForFunction('globalThis.example');
  const held = () => page.evaluate(() => [...example.held]);
  await page.keyboard.down('ArrowRight');
  await page.keyboard.down('ArrowUp');
  await page.waitForFunction(() => example.level.x > 0);

  const paused = await page.evaluateHandle(() => example.pause(example.level));
  await page.keyboard.up('ArrowRight');
  await paused.evaluate((handle) => handle.dispose());
  expect(await held()).toEqual(['ArrowUp']);
});

test.each([
  ['window', 'blur'],
  ['document', 'visibilitychange'],
])('the keyboard recipe forgets its keys when the %s sends %s', async (source, name) => {
  const { page } = await open(KEYBOARD.file);
  await page.waitForFunction('globalThis.example');
  await page.keyboard.down('ArrowRight');
  await page.waitForFunction(() => example.held.size === 1);
  // A headless page never loses the focus by itself.
  await page.evaluate(`${source}.dispatchEvent(new Event('${name}'))`);
  expect(await page.evaluate(() => example.held.size)).toBe(0);
});

test("with the Excalibur adapter, a bag follows its actor's parent, kills and scenes", async () => {
  const { page } = await open(EXCALIBUR.file);
  await page.waitForFunction('globalThis.example');
  const seen = await page.evaluate(async () => {
    const { ex, game } = example;
    const [ship, gun] = [new ex.Actor(), new ex.Actor()];
    let ticks = 0;
    example.bagFor(gun).on(example.Tick, () => ticks++);
    const frame = () => new Promise((resolve) => game.once('postframe', resolve));
    async function ticksAfter(action: () => unknown): Promise<number> {
      await action();
      ticks = 0;
      await frame();
      return ticks;
    }

    const added = await ticksAfter(() => game.add(ship.addChild(gun)));
    const paused = example.pause(example.bagFor(ship));
    const parentPaused = await ticksAfter(() => {});
    const resumed = await ticksAfter(() => paused.dispose());
    const timer = example.after(example.bagFor(gun), 60_000, () => {});
    const parentKilled = await ticksAfter(() => ship.kill());
    const timerSurvived = timer.active;
    const addedAgain = await ticksAfter(() => game.add(ship));
    const unparented = await ticksAfter(() => gun.unparent());
    const reparented = await ticksAfter(() => ship.addChild(gun));
    game.addScene('menu', new ex.Scene());
    const inOtherScene = await ticksAfter(() => game.goToScene('menu'));
    const backInScene = await ticksAfter(() => game.goToScene('root'));
    return {
      added,
      parentPaused,
      resumed,
      parentKilled,
      timerSurvived,
      addedAgain,
      unparented,
      reparented,
      inOtherScene,
      backInScene,
    };
  });
  expect(seen).toEqual({
    added: 1,
    parentPaused: 0,
    resumed: 1,
    parentKilled: 0,
    timerSurvived: false,
    addedAgain: 1,
    unparented: 0,
    reparented: 1,
    inOtherScene: 0,
    backInScene: 1,
  });
});
