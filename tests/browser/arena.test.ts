import type { BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';
import {
  draw,
  figure,
  frames,
  heroAt,
  phone,
  pictureSize,
  playUntil,
  SMALL,
  visit,
} from './arena-driver.js';

const site = await serve('dist/site', '/games/knell/');
afterAll(site.close);
const newPage = useBrowser();

const open = async (query: string, options: BrowserContextOptions = SMALL, prepare?: () => void) =>
  visit(await newPage(options), site.url + query, prepare);

const feedOf = async (page: Page) => (await page.textContent('#feed'))!;

test('from a sub-path, on its own clock, the default battle runs by itself', async () => {
  const page = await newPage(SMALL);
  await page.goto(site.url);
  await page.locator('#autopilot').waitFor();
  await page.locator('#kills', { hasText: /[1-9]/ }).waitFor();
  expect(await figure(page, 'live')).toBeGreaterThan(3000);
  await expect.poll(() => figure(page, 'added')).toBeGreaterThan(100);
  await expect.poll(() => figure(page, 'removed')).toBeGreaterThan(100);
});

test('from a sub-path, the page has the install line, and its link leads to the manual', async () => {
  const page = await open('?characters=20');
  const line = (await page.textContent('#install-line'))!;
  await page.click('#manual');
  await page.locator('main', { hasText: line }).waitFor();
  expect(page.url()).toContain(`${site.url}docs/`);
});

test('the keys take over from the autopilot and move the hero, and pause stops it', async () => {
  const page = await open('?characters=200');
  const start = await heroAt(page);
  await page.keyboard.press('p');
  await page.keyboard.down('ArrowUp');
  await frames(page, 3);
  expect([await heroAt(page), await page.isVisible('#paused')]).toEqual([start, true]);
  await page.click('#pause');
  await playUntil(page, async () => (await heroAt(page)).y < start.y - 10);
  expect(await page.isVisible('#autopilot')).toBe(false);
});

test("the player's fireball kills", async () => {
  const page = await open('?characters=500');
  await page.keyboard.press('Space');
  await playUntil(page, async () => /Burned \d\d/.test(await feedOf(page)));
  expect(await page.isVisible('#autopilot')).toBe(false);
});

test('a key that is held through a restart steers the new hero, even past a focused list', async () => {
  const page = await open('?characters=200');
  await page.click('#counters');
  await page.focus('#population');
  await page.keyboard.down('ArrowUp');
  await page.keyboard.press('r');
  await playUntil(page, async () => (await heroAt(page)).y < 30);
  expect([await page.isVisible('#autopilot'), await page.inputValue('#population')]).toEqual([
    false,
    '200',
  ]);
});

test('each planted leak is one warning with its line, across a restart, until it is switched off', async () => {
  const page = await open('?characters=200');
  await page.check('#leak');
  await page.selectOption('#speed', '4');
  // Until the first corpses have been buried.
  await frames(page, 50);
  const warnings = async () => (await page.requestGC(), page.textContent('.leaks'));
  await expect.poll(warnings).toMatch(/to Tick by Ghost.*planted-leak\.ts:\d+/);
  await expect.poll(warnings).toMatch(/Still in memory: \d+ destroyed Paladin/);
  await expect.poll(warnings).toMatch(/Audit: .*destroyed Wisp.*planted-wisp\.ts:\d+/);

  // A leak that outlasts a restart is still one warning, with its line.
  await page.click('#restart');
  await frames(page, 20);
  await page.getByRole('button', { name: 'Reset' }).click();
  expect(await page.locator('.leak', { hasText: 'by Ghost' }).count()).toBe(1);
  expect(await page.locator('.finding').count()).toBe(1);
  await expect.poll(warnings).toMatch(/to Tick by Ghost.*planted-leak\.ts:\d+/);
  await page.uncheck('#leak');
  expect(await page.locator('.leak').count()).toBe(0);
});

test('the population control starts a battle of that size, and the page follows a resize', async () => {
  const page = await open('?characters=77&seed=3');
  expect(await page.inputValue('#population')).toBe('77');
  await page.selectOption('#population', '500');
  await frames(page, 2);
  expect(await figure(page, 'live')).toBeGreaterThan(800);
  expect(await page.evaluate(() => location.search)).toContain('characters=500&seed=3');
  await page.setViewportSize({ width: 900, height: 460 });
  await expect.poll(() => pictureSize(page)).toEqual([560, 460]);
});

test('a bad parameter falls back, with a note that stays text and can be closed', async () => {
  const page = await open('?characters=200&seed=<img src=x>');
  expect(await page.textContent('#notes')).toBe(
    'Ignored "seed=<img src=x>": seed must be a whole number from 0 to 4294967295. Using 1.',
  );
  expect([await page.isVisible('#notes'), await page.locator('img').count()]).toEqual([true, 0]);
  await page.click('#close-note');
  expect(await page.isVisible('#notes')).toBe(false);
});

test('on a phone with reduced motion it fits, a drag steers by a stick, and a button casts', async () => {
  const page = await open('?characters=200', { ...phone(390, 844), reducedMotion: 'reduce' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(await page.isVisible('.touch')).toBe(true);
  await page.tap('#freeze');
  await draw(page);
  expect(await page.$eval('#freeze', ({ style }) => style.getPropertyValue('--fraction'))).toBe(
    '0.00',
  );
  const start = await heroAt(page);
  const touch = await page.context().newCDPSession(page);
  for (const [type, y] of [
    ['touchStart', 250],
    ['touchMove', 350],
  ] as const) {
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x: 200, y }] });
  }
  await page.locator('#stick').waitFor();
  await playUntil(page, async () => (await heroAt(page)).y > start.y + 10);
  expect(await page.isVisible('#autopilot')).toBe(false);
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await page.locator('#stick').waitFor({ state: 'hidden' });
});

test('without WebGL it says so', async () => {
  const page = await open(
    '',
    SMALL,
    () => void Reflect.deleteProperty(window, 'WebGLRenderingContext'),
  );
  expect(await page.isVisible('#no-webgl')).toBe(true);
});
