import type { BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';

const site = await serve('dist/site', '/games/knell/');
afterAll(site.close);
const newPage = useBrowser();

const SMALL = { viewport: { width: 860, height: 480 } };
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

async function open(query: string, options: BrowserContextOptions = SMALL, prepare?: () => void) {
  const page = await newPage(options);
  if (prepare) await page.addInitScript(prepare);
  await page.goto(site.url + query);
  await page.locator('#hud:not([hidden]), #no-webgl:not([hidden])').waitFor({ state: 'attached' });
  await frames(page, 3);
  return page;
}

const frames = (page: Page, count: number) =>
  page.evaluate(async (left) => {
    while (left-- > 0) await new Promise(requestAnimationFrame);
  }, count);

const figure = async (page: Page, id: string) =>
  Number((await page.textContent(`#${id}`))!.replaceAll(',', ''));

/** Where the hero is, in hundredths of the field. */
const heroAt = (page: Page) =>
  page.$eval('#map-hero', ({ style }) => ({ x: parseFloat(style.left), y: parseFloat(style.top) }));

test('from a sub-path, the default battle runs by itself, with deaths and live counters', async () => {
  const page = await open('');
  await expect.poll(() => figure(page, 'kills')).toBeGreaterThan(0);
  await expect.poll(() => page.textContent('#feed')).toMatch(/Burned|Cut down/);
  expect(await page.isVisible('#autopilot')).toBe(true);
  expect(await figure(page, 'live')).toBeGreaterThan(4000);
  await expect.poll(() => figure(page, 'added')).toBeGreaterThan(100);
  await expect.poll(() => figure(page, 'removed')).toBeGreaterThan(100);
});

test('the keys take over from the autopilot and move the hero, and pause stops it', async () => {
  const page = await open('?characters=200');
  await page.keyboard.press('p');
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
  // A key that is held keeps the autopilot away.
  await page.keyboard.down('KeyW');
  await page.keyboard.press('Space');
  await expect.poll(() => page.textContent('#feed')).toMatch(/Burned \d+/);
  expect(await page.isVisible('#autopilot')).toBe(false);
});

test('the hero dies, and the death screen starts a new battle', async () => {
  const page = await open('?characters=200');
  await page.selectOption('#speed', '4');
  await page.keyboard.down('KeyD');
  await page.locator('#death').waitFor({ timeout: 240_000 });
  expect(await page.textContent('#health-text')).toBe('0 / 900');
  expect(await figure(page, 'final-kills')).toBe(await figure(page, 'kills'));
  await page.click('#again');
  expect(await page.isVisible('#death')).toBe(false);
  expect(await page.textContent('#health-text')).not.toMatch(/^0/);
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

test('ten restarts leave the subscription count where it began', async () => {
  const page = await open('?characters=200');
  // With a speed of 0 the battle is enabled but takes no step, so its count can be read.
  await page.$eval('select#speed', (list: HTMLSelectElement) => list.add(new Option('0')));
  const counts = [];
  for (let restart = 0; restart <= 10; restart++) {
    await page.selectOption('#speed', '0');
    await page.click('#restart');
    await frames(page, 3);
    counts.push(await figure(page, 'live'));
    await page.selectOption('#speed', '4');
    await frames(page, 8);
  }
  expect(counts[0]).toBeGreaterThan(400);
  expect(new Set(counts).size).toBe(1);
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
  await expect.poll(() => figure(page, 'live')).toBeGreaterThan(1200);
  expect(page.url()).toContain('characters=500&seed=3');
  await page.setViewportSize({ width: 900, height: 400 });
  await expect
    .poll(() => page.$eval('canvas#battle', (c: HTMLCanvasElement) => [c.width, c.height]))
    .toEqual([560, 400]);
});

test('a bad parameter falls back, with a note that stays text', async () => {
  const page = await open('?characters=200&seed=<img src=x>');
  expect(await page.textContent('#notes')).toBe(
    'Ignored "seed=<img src=x>": seed must be a whole number from 0 to 4294967295. Using 1.',
  );
  expect([await page.isVisible('#notes'), await page.locator('img').count()]).toEqual([true, 0]);
});

test('on a phone with reduced motion it fits, a drag steers, and a button casts', async () => {
  const page = await open('?characters=200', { ...PHONE, reducedMotion: 'reduce' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(await page.isVisible('.touch')).toBe(true);
  await page.tap('#freeze');
  await expect
    .poll(() => page.$eval('#freeze', ({ style }) => Number(style.getPropertyValue('--charge'))))
    .toBeLessThan(1);
  const start = await heroAt(page);
  const touch = await page.context().newCDPSession(page);
  for (const [type, y] of [
    ['touchStart', 250],
    ['touchMove', 350],
  ] as const) {
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x: 200, y }] });
  }
  await expect.poll(async () => (await heroAt(page)).y).toBeGreaterThan(start.y + 10);
  expect(await page.isVisible('#autopilot')).toBe(false);
});

test('without WebGL it says so', async () => {
  const page = await open(
    '',
    SMALL,
    () => void Reflect.deleteProperty(window, 'WebGLRenderingContext'),
  );
  expect(await page.isVisible('#no-webgl')).toBe(true);
});
