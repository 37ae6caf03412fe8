import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import type * as Phaser from 'phaser';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { EXAMPLES } from '../support/examples.js';
import { serve } from '../support/serve.js';
import { writeFiles } from '../support/shell.js';

/** The exports of the example that a page has loaded. */
declare const example: { game: Phaser.Game };

const FOLDER = 'dist/browser-examples';
const RUNNABLE = EXAMPLES.filter(({ mark, prints }) => mark === 'browser' && prints);

const newPage = useBrowser();
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  rmSync(FOLDER, { recursive: true, force: true });
  for (const { file, code } of RUNNABLE) {
    writeFiles(FOLDER, {
      [file]: code,
      [`${file}.html`]: `<link rel="icon" href="data:,"><body><script type="module">
        globalThis.example = await import('./${file.replace(/tsx?$/, 'js')}');</script>`,
    });
  }
  await build({
    entryPoints: RUNNABLE.map(({ file }) => `${FOLDER}/${file}`),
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
  await page.goto(`${server.url}${file}.html`);
  return { page, printed: () => printed };
}

test.each(RUNNABLE)('$file prints what it says', async ({ file, prints }) => {
  const { printed } = await open(file);
  // A game goes on running, so it may print more after these lines.
  await expect.poll(() => printed().slice(0, prints.length)).toBe(prints);
});

test("the engines page's Phaser scene resumes from a pause, and has one coin after restarts", async () => {
  const { page, printed } = await open('engines-2.ts');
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
