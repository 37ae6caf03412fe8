import { build, type BuildOptions } from 'esbuild';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import type { Scenarios } from './engines-page.js';

declare const scenarios: Scenarios;

const newPage = useBrowser();

async function open(alias: BuildOptions['alias'] = {}) {
  const { outputFiles } = await build({
    entryPoints: ['tests/browser/engines-page.ts'],
    bundle: true,
    write: false,
    alias,
    // Without the project's path aliases, `knell` resolves to the built package.
    tsconfigRaw: {},
    logLevel: 'error',
  });
  const page = await newPage();
  await page.addScriptTag({ content: outputFiles[0]!.text });
  return page;
}

test.each([
  ['4', {}],
  ['3', { phaser: 'phaser-3' }],
])(
  'in Phaser %s, a scene that throws, pauses, sleeps and restarts ten times ends as it began',
  async (version, alias) => {
    const page = await open(alias);
    expect(await page.evaluate(() => scenarios.phaser())).toEqual({
      version,
      rounds: Array(10).fill('0101011'),
      errors: Array(11).fill('oops'),
      counts: [2, 2, 0],
    });
  },
);

test('a three.js object hears through a change of parent, until it is disposed', async () => {
  const page = await open();
  expect(await page.evaluate(() => scenarios.three())).toEqual({
    log: [1, 2, 'destroyed'],
    left: 0,
  });
});

test('a React HUD under StrictMode follows its props, and misses nothing as it mounts', async () => {
  const page = await open();
  expect(await page.evaluate(() => scenarios.react())).toEqual({
    texts: ['a1 1', 'a1 -', 'a1b3 3', 'a1b3 -'],
    left: 0,
  });
});
