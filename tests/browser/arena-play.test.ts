import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, expect, test } from 'vitest';
import { step } from '../../game/simulation/battle.js';
import { Cast, Choose, Steer } from '../../game/simulation/player/input.js';
import { watchHistory } from '../game/history.js';
import { battle } from '../game/players.js';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';
import { figure, frames, phone, restartStill, SMALL } from './arena-driver.js';
import type { Probe } from './arena-page.js';

declare const probe: Probe;

const INPUTS = { Cast, Choose, Steer };

const outDir = mkdtempSync(join(tmpdir(), 'knell-'));
const handler = (html: string) => html.replace('/game/main.ts', '/tests/browser/arena-page.ts');
await build({
  logLevel: 'error',
  build: { outDir, sourcemap: false },
  plugins: [{ name: 'probe', transformIndexHtml: { order: 'pre', handler } }],
});
const site = await serve(outDir);
afterAll(() => site.close().then(() => rmSync(outDir, { recursive: true })));
const newPage = useBrowser();

async function open(options: BrowserContextOptions = SMALL, prepare?: () => void) {
  const page = await newPage(options);
  if (prepare) await page.addInitScript(prepare);
  await page.goto(`${site.url}?characters=200`);
  await page.waitForFunction(() => 'probe' in window);
  return page;
}

async function openStill(...args: Parameters<typeof open>) {
  const page = await open(...args);
  await restartStill(page);
  return page;
}

const ticks = (page: Page) => page.evaluate(() => probe.ticks());

async function isRunning(page: Page) {
  const before = await ticks(page);
  await frames(page, 10);
  return (await ticks(page)) > before;
}

const runOut = (page: Page, id: string) =>
  page.$eval(`#${id}`, (bar) => bar.getAnimations()[0]!.finish());

test('a battle repeats from its seed and inputs, whatever the pauses and speeds', async () => {
  const page = await open();
  const play = async (more: number) => {
    const until = (await ticks(page)) + more;
    while ((await ticks(page)) < until && !(await page.isVisible('#death'))) {
      await page.keyboard.press('2');
      await page.keyboard.press('Space');
    }
  };
  await play(30);
  await page.keyboard.down('KeyW');
  await page.keyboard.press('r');
  await play(40);
  await page.keyboard.press('p');
  await page.keyboard.up('KeyW');
  await page.keyboard.press('e');
  await page.check('#leak');
  await page.selectOption('#speed', '4');
  await page.keyboard.press('p');
  await page.mouse.move(200, 200);
  await page.mouse.down();
  await page.mouse.move(150.5, 243);
  await play(30);
  await page.mouse.up();
  await page.keyboard.press('e');
  await play(400);

  const round = await page.evaluate(() => probe.round());
  const replay = (given: typeof round.inputs) => {
    const { bus } = battle(round.settings);
    const history = watchHistory(bus.bag());
    for (let tick = 0; tick <= round.ticks; tick++) {
      if (tick > 0) step(bus);
      for (const { name, json } of given.filter((input) => input.tick === tick)) {
        bus.emit(new INPUTS[name as keyof typeof INPUTS](JSON.parse(json)));
      }
    }
    return history();
  };
  expect(round.ticks).toBeGreaterThan(300);
  expect(replay(round.inputs)).toBe(round.history);
  expect(replay([])).not.toBe(round.history);
});

test('a level holds the battle until a card is chosen, by key, by click or by default', async () => {
  const page = await open();
  await page.evaluate(() => probe.makePeace());
  await page.keyboard.down('KeyA');
  await page.keyboard.press('r');
  const ways = [
    [1, () => page.keyboard.press('2')],
    [2, () => page.click('#cards button:nth-child(3)')],
    [0, () => runOut(page, 'patience')],
  ] as const;
  for (const [index, choose] of ways) {
    await page.evaluate(() => probe.levelUp());
    expect(await isRunning(page)).toBe(false);
    const cards = await page.$$eval('#cards button', (all) =>
      all.map((each) => each.getAttribute('value')),
    );
    expect(cards).toHaveLength(3);
    await choose();
    await expect.poll(() => isRunning(page)).toBe(true);
    const { inputs: sent } = await page.evaluate(() => probe.round());
    expect(sent.at(-1)).toMatchObject({ name: 'Choose', json: `{"upgrade":"${cards[index]}"}` });
  }
  expect(await page.locator('#owned li').count()).toBeGreaterThan(0);
});

test('unattended, it chooses its own upgrades, and starts another battle after a death', async () => {
  const page = await open();
  await page.selectOption('#speed', '4');
  await page.evaluate(() => (probe.makePeace(), probe.levelUp()));
  await page.locator('#owned li').first().waitFor();
  const text = await page.evaluate(() => {
    probe.reachWave(9);
    probe.killHero();
    return document.getElementById('death')!.innerText;
  });
  expect(text).toMatch(/The autopilot reached wave 9\s+You have no best yet/);
  await page.locator('#death').waitFor({ state: 'hidden' });
  expect(await page.evaluate(() => probe.hero().alive)).toBe(true);
  expect(page.url()).toContain('seed=2');
});

async function dieOnWave(page: Page, wave: number) {
  await page.keyboard.press('e');
  await page.evaluate((value) => (probe.reachWave(value), probe.killHero()), wave);
  return page.innerText('#death');
}

test('the death screen gives the wave reached and the best, which outlasts the page', async () => {
  const page = await openStill();
  expect(await page.textContent('#banner')).toContain('Slay the warlords');
  expect(await dieOnWave(page, 7)).toMatch(/You reached wave 7\s+A new best: wave 7/);
  expect(await page.textContent('#health-text')).toBe('0 / 900');
  await page.click('#again');
  expect(await page.isVisible('#death')).toBe(false);
  expect(await page.textContent('#health-text')).toBe('900 / 900');
  await page.reload();
  await page.waitForFunction(() => 'probe' in window);
  expect(await dieOnWave(page, 4)).toMatch(/You reached wave 4\s+Your best: wave 7/);
});

test.each([
  ['holds nonsense', () => localStorage.setItem('knell-arena-best-wave', '<b>')],
  ['is refused', () => void Object.defineProperty(window, 'localStorage', { value: null })],
])('the best is kept when storage %s', async (_, prepare) => {
  const page = await openStill(SMALL, prepare);
  await dieOnWave(page, 3);
  await page.keyboard.press('r');
  expect(await dieOnWave(page, 2)).toContain('Your best: wave 3');
});

test('while WebGL is lost the battle waits and says why, and then the picture is back', async () => {
  const page = await open();
  const loser = await page.evaluateHandle(() =>
    document.querySelector('canvas')!.getContext('webgl2')!.getExtension('WEBGL_lose_context')!,
  );
  await loser.evaluate((each) => each.loseContext());
  await page.locator('#no-picture').waitFor();
  expect(await isRunning(page)).toBe(false);
  await loser.evaluate((each) => each.restoreContext());
  await expect.poll(() => isRunning(page)).toBe(true);
  // A stage of one colour packs into about 2 kB.
  const picture = await page.locator('#battle').screenshot({ style: '#hud { display: none }' });
  expect(picture.length).toBeGreaterThan(20_000);
});

test('health past the maximum reads as a bonus', async () => {
  const page = await openStill();
  await page.evaluate(() => probe.hero().health.heal(1e6));
  expect(await page.innerText('#vitals p')).toMatch(/^900 \/ 900\s+\+180 bonus$/);
});

test('after Restart is pressed by keyboard, Space casts', async () => {
  const page = await openStill();
  await page.focus('#restart');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Space');
  expect(await page.evaluate(() => probe.hero().charge('fireball'))).toBe(0);
});

test('a mouse alone can play, but casts nothing in a pause', async () => {
  const page = await openStill();
  await page.click('#pause');
  await page.mouse.click(300, 200);
  await page.click('#pause');
  await page.mouse.click(300, 200);
  await page.mouse.down();
  await page.mouse.move(335, 200);
  await page.mouse.click(335, 200, { button: 'right' });
  await page.mouse.up();
  const { inputs: sent } = await page.evaluate(() => probe.round());
  expect(sent.map(({ json }) => JSON.parse(json))).toEqual([
    { spell: 'fireball', aim: { x: expect.any(Number), y: expect.any(Number) } },
    { direction: { x: 35, y: 0 } },
    { spell: 'freeze' },
    { direction: { x: 0, y: 0 } },
  ]);
});

test('a new population has figures of its own, even in a pause', async () => {
  const page = await open();
  await expect.poll(() => figure(page, 'added')).toBeGreaterThan(0);
  await page.click('#pause');
  await page.selectOption('#population', '500');
  await frames(page, 2);
  const live = await page.evaluate(() => probe.live());
  expect(live).toBeGreaterThan(500);
  expect([await figure(page, 'live'), await figure(page, 'added')]).toEqual([live, 0]);
  expect(await page.getByText(/Mean of 1 frame/).count()).toBe(1);
});

test('ten restarts leave the subscription count where it began', async () => {
  const page = await openStill();
  const counts = [];
  for (let restart = 0; restart <= 10; restart++) {
    await page.click('#restart');
    counts.push(await page.evaluate(() => probe.live()));
    await page.selectOption('#speed', '4');
    await frames(page, 8);
    await page.selectOption('#speed', '0');
  }
  expect(counts[0]).toBeGreaterThan(200);
  expect(new Set(counts).size).toBe(1);
});

const boxOf = (page: Page, id: string) =>
  page.$eval(`#${id}`, (each) => each.getBoundingClientRect().toJSON() as DOMRect);

const overlap = (a: DOMRect, b: DOMRect) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

test.each([
  [1280, 720],
  [390, 844],
  [844, 390],
])('at %d×%d no part of the HUD covers another', async (width, height) => {
  const page = await openStill(phone(width, height));
  await page.$eval(
    '#feed',
    (feed) => (feed.innerHTML = '<li>A sheep. How could you?</li>'.repeat(3)),
  );
  const parts = ['vitals', 'feed li', 'banner', 'minimap', 'shortcuts', 'help', 'spells'];
  const boxes = await Promise.all(parts.map((id) => boxOf(page, id)));
  const covering = (box: DOMRect) => boxes.filter((other) => overlap(box, other)).length;
  expect(boxes.map(covering)).toEqual(parts.map(() => 1));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  const view = await boxOf(page, 'view');
  expect(view.width).toBe(width === 1280 ? 940 : width);
  expect(overlap(view, await boxOf(page, 'spells'))).toBe(width > height);
});

test('on a phone on its side, a button opens the panel and the picture makes room', async () => {
  const page = await openStill(phone(844, 390));
  await page.tap('#toggle-panel');
  expect(await page.isVisible('#restart')).toBe(true);
  await expect.poll(() => page.$eval('canvas', (canvas) => canvas.width)).toBe(504);
});
