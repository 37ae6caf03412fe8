import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  controlsOutOfReach,
  figure,
  frames,
  phone,
  pictureSize,
  runOut,
  SMALL,
} from './arena-driver.js';
import type { Probe } from './arena-page.js';
import { isRunning, useProbedArena } from './arena-probed.js';

declare const probe: Probe;

const open = await useProbedArena();

test('while WebGL is lost the battle waits and says why, and then the picture is back', async () => {
  const page = await open();
  const loser = await page.evaluateHandle(() =>
    document.querySelector('canvas')!.getContext('webgl2')!.getExtension('WEBGL_lose_context')!,
  );
  await loser.evaluate((each) => each.loseContext());
  await page.locator('#context-lost').waitFor();
  expect(await isRunning(page)).toBe(false);
  await loser.evaluate((each) => each.restoreContext());
  await page.locator('#context-lost').waitFor({ state: 'hidden' });
  expect(await isRunning(page)).toBe(true);
  // A stage of one colour packs into about 2 kB.
  const picture = await page.locator('#battle').screenshot({ style: '#hud { display: none }' });
  expect(picture.length).toBeGreaterThan(20_000);
});

test('a new population has figures of its own, even in a pause', async () => {
  const page = await open();
  await frames(page, 10);
  expect(await figure(page, 'added')).toBeGreaterThan(0);
  await page.click('#pause');
  await page.selectOption('#population', '500');
  await frames(page, 2);
  const live = await page.evaluate(() => probe.live());
  expect(live).toBeGreaterThan(500);
  expect([await figure(page, 'live'), await figure(page, 'added')]).toEqual([live, 0]);
  expect(await page.getByText(/Mean of 1 frame/).count()).toBe(1);
});

test('ten restarts leave the subscription count where it began', async () => {
  const page = await open();
  const counts = [];
  for (let restart = 0; restart <= 10; restart++) {
    await page.keyboard.press('r');
    counts.push(await page.evaluate(() => probe.live()));
    await page.evaluate(() => probe.pass(2000));
    await frames(page, 1);
  }
  expect(counts[0]).toBeGreaterThan(200);
  expect(new Set(counts).size).toBe(1);
});

test('played through ten restarts, the arena gives the audit no finding', async () => {
  const page = await open(SMALL, () => void Reflect.set(window, 'isAudited', true));
  const findings = () => page.evaluate(() => probe.findings());
  const ways = [
    () => page.keyboard.press('r'),
    async () => {
      await page.evaluate(() => probe.killHero());
      await runOut(page, 'next-battle');
    },
    async () => {
      await page.click('#watch');
      await frames(page, 2);
      await page.click('#leave');
    },
  ];
  for (let restart = 0; restart < 10; restart++) {
    for (const key of ['Space', 'e', 'd']) await page.keyboard.press(key);
    await page.evaluate(() => (probe.levelUp(), probe.chooseUpgrade(), probe.pass(1500)));
    await frames(page, 2);
    await ways[restart % ways.length]!();
  }
  // Some checks of the audit take four seconds of real time, in which frames must be drawn.
  for (let sweep = 0; sweep < 16; sweep++) {
    await frames(page, 1);
    await page.waitForTimeout(250);
  }
  expect(await findings()).toEqual([]);

  await page.check('#leak');
  await frames(page, 2);
  await expect.poll(findings).toEqual([expect.stringContaining('destroyed Wisp')]);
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
  const page = await open(phone(width, height));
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
  const page = await open(phone(844, 390));
  await page.tap('#toggle-panel');
  expect(await page.isVisible('#restart')).toBe(true);
  await expect.poll(() => pictureSize(page)).toEqual([504, 390]);
});

test('on a phone on its side, every control can be reached on every screen', async () => {
  const page = await open(phone(667, 375));
  async function expectInReach(scope: string) {
    for (const [width, height] of [
      [568, 320],
      [667, 375],
      [844, 340],
    ] as const) {
      await page.setViewportSize({ width, height });
      for (const panel of ['closed', 'open']) {
        const where = `at ${width}×${height}, with the panel ${panel}`;
        expect(
          await controlsOutOfReach(page, `${scope}, #shortcuts, #side`),
          `${scope} ${where}`,
        ).toEqual([]);
        await page.$eval('#toggle-panel', (button: HTMLElement) => button.click());
      }
    }
  }
  await expectInReach('#spells');
  await page.evaluate(() => probe.reachWave(3));
  await page.keyboard.press('e');
  await page.evaluate(() => probe.levelUp());
  await expectInReach('#offer');
  await page.evaluate(() => probe.killHero());
  await expectInReach('#death');
  await page.tap('#watch-death');
  await page.keyboard.press('p');
  await expectInReach('#playback-bar');
});
