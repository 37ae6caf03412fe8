import type { BrowserContextOptions } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';
import { figure, frames, heroAt, phone, restartStill, SMALL } from './arena-driver.js';

const site = await serve('dist/site', '/games/knell/');
afterAll(site.close);
const newPage = useBrowser();

async function open(query: string, options: BrowserContextOptions = SMALL, prepare?: () => void) {
  const page = await newPage(options);
  if (prepare) await page.addInitScript(prepare);
  await page.goto(site.url + query);
  await page.locator('#hud:not([hidden]), #no-webgl:not([hidden])').waitFor({ state: 'attached' });
  await frames(page, 3);
  return page;
}

test('from a sub-path, the default battle runs by itself, with deaths and live counters', async () => {
  const page = await open('');
  await expect.poll(() => figure(page, 'kills')).toBeGreaterThan(0);
  await expect.poll(() => page.textContent('#feed')).toMatch(/Burned|Cut down/);
  await page.locator('#autopilot').waitFor();
  expect(await figure(page, 'live')).toBeGreaterThan(3000);
  await expect.poll(() => figure(page, 'added')).toBeGreaterThan(100);
  await expect.poll(() => figure(page, 'removed')).toBeGreaterThan(100);
});

test('the keys take over from the autopilot and move the hero, and pause stops it', async () => {
  const page = await open('?characters=200');
  await page.keyboard.press('p');
  await page.keyboard.press('r');
  await page.keyboard.down('ArrowUp');
  await frames(page, 2);
  const start = await heroAt(page);
  await frames(page, 5);
  expect([await heroAt(page), await page.isVisible('#paused')]).toEqual([start, true]);
  await page.click('#pause');
  await expect.poll(async () => (await heroAt(page)).y).toBeLessThan(start.y - 10);
  expect(await page.isVisible('#autopilot')).toBe(false);
});

test("the player's fireball kills", async () => {
  const page = await open('?characters=500');
  await restartStill(page);
  // A key that is held keeps the autopilot away.
  await page.keyboard.down('KeyW');
  await page.selectOption('#speed', '1');
  await frames(page, 10);
  const burned = page.waitForFunction(() => /Burned \d\d/.test(document.body.textContent));
  await page.keyboard.press('Space');
  await burned;
  expect(await page.isVisible('#autopilot')).toBe(false);
});

test('a key that is held through a restart steers the new hero, even past a focused list', async () => {
  const page = await open('?characters=200');
  await page.click('#counters');
  await page.focus('#population');
  await page.keyboard.down('ArrowUp');
  await page.keyboard.press('r');
  expect([await page.isVisible('#autopilot'), await page.inputValue('#population')]).toEqual([
    false,
    '200',
  ]);
  await expect.poll(async () => (await heroAt(page)).y).toBeLessThan(30);
});

test('the profiler catches the planted leak, which the switch takes away again', async () => {
  const page = await open('?characters=200');
  await page.check('#leak');
  expect(await page.textContent('.leak')).toMatch(/to Tick by Ghost.*PlantedLeak\.haunt/);
  await page.uncheck('#leak');
  expect(await page.locator('.leak').count()).toBe(0);
});

test('the population control starts a battle of that size, and the page follows a resize', async () => {
  const page = await open('?characters=77&seed=3');
  expect(await page.inputValue('#population')).toBe('77');
  await page.selectOption('#population', '500');
  await expect.poll(() => figure(page, 'live')).toBeGreaterThan(800);
  expect(page.url()).toContain('characters=500&seed=3');
  await page.setViewportSize({ width: 900, height: 460 });
  await expect
    .poll(() => page.$eval('canvas#battle', (c: HTMLCanvasElement) => [c.width, c.height]))
    .toEqual([560, 460]);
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
  await restartStill(page);
  await page.tap('#freeze');
  await expect
    .poll(() => page.$eval('#freeze', ({ style }) => Number(style.getPropertyValue('--share'))))
    .toBeCloseTo(0);
  const start = await heroAt(page);
  const touch = await page.context().newCDPSession(page);
  for (const [type, y] of [
    ['touchStart', 250],
    ['touchMove', 350],
  ] as const) {
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x: 200, y }] });
  }
  await page.selectOption('#speed', '1');
  await expect.poll(async () => (await heroAt(page)).y).toBeGreaterThan(start.y + 10);
  expect([await page.isVisible('#autopilot'), await page.isVisible('#stick')]).toEqual([
    false,
    true,
  ]);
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
