import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { bundlePage } from '../support/bundle-page.js';
import type { RunSuite } from './owning-page.js';

declare const runSuite: RunSuite;

const newPage = useBrowser();

const KINDS = [
  'a Howl',
  'one playback of a Howl',
  'an instance of @pixi/sound',
  'a three.js Audio',
  'a sound of Phaser',
  'a media element',
  'an Animation',
];

test("sounds, media and the DOM's Animation pass the suite of owned things", async () => {
  const page = await newPage();
  await page.addScriptTag({ content: await bundlePage('tests/browser/owning-page.ts') });
  for (const kind of KINDS) {
    const results = await page.evaluate((name) => runSuite(name), kind);
    expect(results.length).toBeGreaterThan(10);
    for (const { title, facts } of results) {
      for (const { label, actual, expected } of facts)
        expect.soft(actual, `${kind}: ${title}: ${label}`).toEqual(expected);
    }
  }
});
