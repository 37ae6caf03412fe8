import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { serveSource } from '../support/serve.js';
import { draw, frames, phone } from './arena-driver.js';
import type { Probe } from './arena-page.js';
import { useProbedArena } from './arena-probed.js';

declare const probe: Probe;

const open = await useProbedArena();

const topicOf = (page: Page) => page.getAttribute('#lessons .shown', 'data-topic');
const markedIn = (page: Page) => page.locator('#lessons .shown .marked').allTextContents();

test('a freeze brings up its real lines, and an upgrade its table', async () => {
  const page = await open();
  await page.keyboard.press('e');
  await draw(page);
  expect(await topicOf(page)).toBe('freeze');
  const [line] = await markedIn(page);
  expect(line).toContain('actionBag.disable()');
  expect(readFileSync('game/simulation/characters/status-effect.ts', 'utf8')).toContain(line);

  await page.evaluate(() => probe.levelUp());
  const upgrade = await page.getAttribute('#cards button', 'value');
  await page.keyboard.press('1');
  await frames(page, 1, 5000);
  expect(await topicOf(page)).toBe(upgrade);
  expect(await page.textContent('#lessons .shown .excerpt')).toContain(`${upgrade}: table.`);
});

test('a lesson that is picked stays up until it is unpinned', async () => {
  const page = await open();
  await page.getByRole('button', { name: 'Wave', exact: true }).click();
  await page.keyboard.press('e');
  await frames(page, 3);
  expect(await topicOf(page)).toBe('wave');
  await page.selectOption('#upgrade-topics', 'ward');
  expect((await markedIn(page)).join()).toContain('strike.cancel()');
  await page.click('#pin');
  await draw(page);
  expect(await topicOf(page)).toBe('freeze');
});

test('left alone, the page explains something else that has happened', async () => {
  const page = await open();
  await frames(page, 10, 800);
  expect(await topicOf(page)).toBe('death');
  await frames(page, 5, 800);
  expect(await topicOf(page)).not.toBe('death');
});

test.each([
  [390, 844],
  [844, 390],
])('at %d×%d the code, the install line and the manual are in reach', async (width, height) => {
  const page = await open(phone(width, height));
  if (width > height) await page.tap('#toggle-panel');
  for (const part of ['#manual', '#install-line', '#lessons .shown .excerpt']) {
    const box = (await page.locator(part).boundingBox())!;
    expect(box.x + box.width).toBeLessThanOrEqual(width);
  }
  await page.tap('#topics [value=burn]');
  expect(await topicOf(page)).toBe('burn');
});

test('under npm start, the page has its lessons and the link leads to the docs', async () => {
  const { url, close } = await serveSource();
  onTestFinished(close);
  const get = async (path: string) => (await fetch(url + path)).text();
  expect(await get('')).toContain('<article data-topic="freeze">');
  expect(await get('docs/index.html')).toContain('<a href="arena.html">');
  expect(await get('docs/arena.html')).toMatch(/<h1[^>]*>The arena/);
  expect(await get('docs/guide.html')).toMatch(/href="(\.\/)?api\/(index\.html)?"/);
  expect(await get('docs/api/')).toContain('knell.time.html');
  expect(await get('docs/api/knell.time.html')).toContain('id="api-createloop"');
  expect(await get('docs/phaser-game.html')).toContain('<iframe src="phaser-game/play.html"');
  expect(await get('docs/phaser-game/play.html')).toContain('Slime Meadow');
  expect(await get('docs/nothing.html')).toBe('The manual has no such page.');
});
