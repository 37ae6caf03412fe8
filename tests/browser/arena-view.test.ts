import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { frames } from './arena-driver.js';
import type { Probe } from './arena-page.js';
import { useProbedArena } from './arena-probed.js';

declare const probe: Probe;
declare const drawFrame: (ms: number) => void;

const open = await useProbedArena();

/** Draws a frame without a step, and measures the pixels of the canvas. */
const measureCanvas = (page: Page) =>
  page.$eval('canvas#battle', (canvas: HTMLCanvasElement) => {
    // A WebGL canvas can only be read in the task that drew it.
    drawFrame(0.001);
    const { width, height } = canvas;
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const count = (matches: (red: number, green: number, blue: number) => boolean) => {
      let total = 0;
      for (let i = 0; i < data.length; i += 4) {
        if (matches(data[i]!, data[i + 1]!, data[i + 2]!)) total++;
      }
      return total;
    };
    const fraction = (pixels: number) => pixels / (width * height);
    return {
      // Only the hero's sprite has this dark gold.
      heroPixels: count((red, green, blue) => red === 0xd9 && green === 0x96 && blue === 0x1f),
      // The red team's colour, which is in a warlord's sprite.
      redPixels: count((red, green, blue) => red === 0xff && green === 0x51 && blue === 0x48),
      whitePixels: count((red, green, blue) => red + green + blue === 3 * 0xff),
      // The darkest ground has a green of 0x55. Only outlines and small details are darker.
      darkFraction: fraction(count((_, green) => green < 0x48)),
    };
  });

test('warlords that stand on the hero or in front of it hide no part of it', async () => {
  const page = await open();
  const warlords = await page.evaluateHandle(() => [1, 2, 3].map(() => probe.addIdleWarlord()));
  // A new character fades in.
  await page.evaluate(() => (probe.makePeace(), probe.pass(400)));
  const alone = await measureCanvas(page);
  await warlords.evaluate((all) => {
    const { x, y } = probe.hero();
    all.forEach((warlord, index) => Object.assign(warlord, { x, y: y + 1 + 15 * index }));
  });
  const surrounded = await measureCanvas(page);
  expect(alone.heroPixels).toBeGreaterThan(20);
  expect(surrounded.redPixels).toBeGreaterThan(alone.redPixels);
  expect(surrounded.heroPixels).toBe(alone.heroPixels);
});

test("a warlord's death slows its skull icon, and a pause does not use up that time", async () => {
  const page = await open();
  await page.evaluate(() => {
    // Stop the characters, so that the skull is the only white thing that changes.
    probe.hero().world.disable();
    probe.moveHero(0, 0);
  });
  const { whitePixels: withoutSkull } = await measureCanvas(page);
  await page.evaluate(() => probe.kill(Object.assign(probe.addIdleWarlord(), { x: 90, y: 0 })));
  await page.keyboard.press('p');
  await frames(page, 15, 100);
  await page.keyboard.press('p');
  // At full speed, the skull lasts for 700 ms.
  await page.evaluate(() => probe.pass(800));
  expect((await measureCanvas(page)).whitePixels).toBeGreaterThan(withoutSkull + 10);
  await page.evaluate(() => probe.pass(700));
  expect((await measureCanvas(page)).whitePixels).toBe(withoutSkull);
});

test.each([
  [1280, 720],
  [2560, 600],
  [390, 844],
  [844, 390],
])('at %d×%d, each corner of the field shows the hero and no dark band', async (width, height) => {
  const page = await open({ viewport: { width, height } });
  for (const x of [0, 1]) {
    for (const y of [0, 1]) {
      await page.evaluate((corner) => probe.moveHero(corner.x, corner.y), { x, y });
      const { heroPixels, darkFraction } = await measureCanvas(page);
      expect(heroPixels).toBeGreaterThan(20);
      expect(darkFraction).toBeLessThan(0.1);
    }
  }
});
