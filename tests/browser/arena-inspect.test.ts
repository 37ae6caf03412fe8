import { expect, test } from 'vitest';
import { frames, phone } from './arena-driver.js';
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

test('Escape ends the picker, and planting a leak keeps the open view', async () => {
  const page = await open();
  await page.keyboard.press('i');
  await page.keyboard.press('Escape');
  expect(await page.isVisible('#picking')).toBe(false);

  await page.keyboard.press('i');
  await page.mouse.click(150, 240);
  const soldier = await page.evaluateHandle(() => probe.followed());
  await page.check('#leak');
  expect(await soldier.evaluate((picked) => picked === probe.followed())).toBe(true);
  expect(await page.locator('.followed', { hasText: 'onStrike' }).first().isVisible()).toBe(true);
  await page.getByRole('tab', { name: 'Events' }).click();
  await page.uncheck('#leak');
  expect(await page.getByRole('tab', { selected: true }).textContent()).toBe('Events');
});

test("a pause keeps the battle's last emits, and a selected emit comes into view", async () => {
  const page = await open();
  await page.getByRole('tab', { name: 'Events' }).click();
  await frames(page, 10);
  await page.keyboard.press('p');
  const log = page.getByRole('listbox', { name: 'Emits' });
  // Choosing the tab again refreshes it at once.
  const emits = async () => (
    await page.getByRole('tab', { name: 'Events' }).click(),
    log.innerText()
  );
  const lastEmits = await emits();
  expect(lastEmits).toContain('Surveyed');
  await frames(page, 10, 600);
  expect(await emits()).toBe(lastEmits);

  await log.evaluate((list) => list.scrollIntoView({ block: 'end' }));
  await log.getByRole('option').first().click();
  const details = (await page.getByText('Causes and effects', { exact: true }).boundingBox())!;
  expect(details.y + details.height).toBeLessThan(page.viewportSize()!.height - 50);
});
