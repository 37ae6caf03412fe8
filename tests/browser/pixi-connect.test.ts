import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { bundlePage } from '../support/bundle-page.js';
import type { RunPause } from './pixi-connect-page.js';

declare const runPause: RunPause;

const newPage = useBrowser();

test('a pause freezes the tweens, animations and timers of one subtree, and no others', async () => {
  const page = await newPage();
  await page.addScriptTag({ content: await bundlePage('tests/browser/pixi-connect-page.ts') });
  const { before, during, after, isActive } = await page.evaluate(() => runPause());
  const all = ['tween', 'animation', 'timer'];
  expect(before).toEqual({ level: all, hud: all });
  expect(during).toEqual({ level: [], hud: all });
  expect(after).toEqual({ level: all, hud: all });
  expect(isActive).toBe(false);
});
