import { expect, test } from 'vitest';
import { phone } from './arena-driver.js';
import type { Probe } from './arena-page.js';
import { useProbedArena } from './arena-probed.js';

declare const probe: Probe;

const open = await useProbedArena();

test('a picked soldier shows its subscriptions and timers, which end as it dies', async () => {
  const page = await open();
  await page.click('#pick');
  await page.mouse.click(150, 240);
  const owner = page.locator('#profiler');
  await owner.locator('.followed.listening', { hasText: 'onStrike' }).waitFor();
  await owner
    .locator('.followed.listening', { hasText: /timer.* ms/ })
    .first()
    .waitFor();
  expect((await page.evaluate(() => probe.round())).inputs).toEqual([]);

  await page.evaluate(() => probe.kill(probe.followed()));
  await owner.locator('.followed.ended', { hasText: 'onStrike' }).waitFor();
  await page.evaluate(() => probe.pass(10_000));
  await expect.poll(() => owner.locator('.followed:not(.ended)').count()).toBe(0);
});

test('after a pick a click throws fire again, and a click with Shift never does', async () => {
  const page = await open();
  await page.keyboard.press('i');
  await page.mouse.click(150, 240);
  await page.keyboard.down('Shift');
  await page.mouse.click(120, 300);
  await page.keyboard.up('Shift');
  await page.mouse.click(150, 240);
  expect((await page.evaluate(() => probe.round())).inputs).toMatchObject([{ name: 'Cast' }]);
});

test('on a phone on its side, a pick brings the overlay into view', async () => {
  const page = await open(phone(844, 390));
  await page.tap('#pick');
  await page.touchscreen.tap(330, 200);
  const top = async () => (await page.locator('.followed').first().boundingBox())?.y ?? NaN;
  await expect.poll(top).toSatisfy((y: number) => y > 0 && y < 300);
});
