import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ISOLATION_HEADERS } from '../../scripts/isolation-headers.js';
import { useOverlayPage } from './overlay-driver.js';
import type { Fixture } from './overlay-page.js';

declare const fixture: Fixture;

const open = useOverlayPage();

test('under a strict CSP it shows charts, costs and unheard events, with names as text', async () => {
  const page = await open();
  const text = await page.locator('details').innerText();
  for (const part of [
    '1 live',
    '16.7 ms budget',
    '<img src=x>',
    'Zombie.onMarkup',
    'Lonely\u00a0×100',
  ]) {
    expect(text).toContain(part);
  }
  expect(await page.locator('img').count()).toBe(0);
  const inked = await page.$$eval('canvas', (canvases) =>
    canvases.map((c) => c.getContext('2d')!.getImageData(60, 0, 200, 60).data.some(Boolean)),
  );
  expect(inked).toEqual([true, true]);
});

test('its styles and those of the page leave each other alone', async () => {
  const page = await open();
  const style = (selector: string) =>
    page.$eval(selector, (element) => {
      const { letterSpacing, cursor } = getComputedStyle(element);
      return { letterSpacing, cursor };
    });
  expect((await style('body > button')).cursor).toBe('default');
  expect((await style('summary')).letterSpacing).toBe('normal');
  expect(await page.isVisible('table')).toBe(true);
});

test('it warns of a coarse clock, unless the page is cross-origin isolated', async () => {
  expect(await (await open()).isVisible('text=too coarse')).toBe(true);
  expect(await (await open(ISOLATION_HEADERS)).isVisible('text=too coarse')).toBe(false);
});

test('it pauses, and shows the worst frame, a clicked one or one picked by keyboard', async () => {
  const page = await open();
  await page.getByText('Worst frame').click();
  await page.evaluate(() => fixture.runFrames(20));
  expect(await page.isVisible('text=Frame 40:')).toBe(true);
  // Listen as a game would if it used these keys for movement.
  await page.evaluate(() => addEventListener('keydown', (event) => event.preventDefault()));
  await page.getByLabel('Frame to inspect').press('End');
  expect(await page.isVisible('text=Frame 99:')).toBe(true);
  await page.click('.u-over', { position: { x: 1, y: 20 } });
  expect(await page.locator('details').innerText()).toMatch(/Frame [01]:/);
  await page.getByText('Go live').click();
  expect(await page.isVisible('text=Mean of 120 frames')).toBe(true);
});

test('it saves the trace, as it was when the view paused', async () => {
  const page = await open();
  const trace = await page.evaluate(() => fixture.profiler.toTrace());
  await page.click('text=Pause view');
  await page.evaluate(() => fixture.runFrames(5));
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.click('text=Save trace'),
  ]);
  const saved: unknown = JSON.parse(readFileSync(await download.path(), 'utf8'));
  expect(saved).toEqual(trace);
});

test('collapsed, it still warns of a leak; disposed, it is gone', async () => {
  const page = await open();
  await page.click('summary');
  await page.evaluate(() => (fixture.zombie.destroyed = true));
  await page.getByText('1 leaking').waitFor();
  expect(await page.isVisible('canvas')).toBe(false);
  await page.click('summary');
  expect(await page.textContent('.leak')).toContain('by Zombie, whose owner is destroyed');
  await page.evaluate(() => fixture.overlay.dispose());
  expect(await page.locator('knell-overlay').count()).toBe(0);
});

test('an event that fired once in 600 frames shows that it fired', async () => {
  const page = await open();
  await page.evaluate(() => {
    fixture.step(0, fixture.light);
    for (let frame = 0; frame < 499; frame++) fixture.step();
  });
  await page.getByText('Mean of 600 frames').waitFor();
  expect(await page.locator('tr[title="Lit: 1 emit in all"] td').nth(1).textContent()).toBe('<0.1');
});

test('work between frames is shown apart, and Reset starts again', async () => {
  const page = await open();
  await page.evaluate(() => {
    for (let count = 0; count < 7; count++) fixture.light();
    fixture.step();
  });
  await page.getByText(/Between frames, .* ms in all: Lit\s×7/).waitFor();
  expect(await page.locator('table').first().innerText()).not.toContain('Lit');
  await page.click('text=Worst frame');
  await page.click('text=Reset');
  await page.evaluate(() => fixture.runFrames(3));
  await page.getByText('Mean of 3 frames').waitFor();
  expect(await page.isVisible('text=Between frames')).toBe(false);
});

test('it says what a saved trace left out', async () => {
  const page = await open();
  await page.evaluate(() => Array.from({ length: 150 }, () => fixture.step(1000)));
  await Promise.all([page.waitForEvent('download'), page.click('text=Save trace')]);
  expect(await page.textContent('p[role=status]')).toMatch(/left out [\d,]+ older spans/);
});

test('it names leaked timers, and destroyed owners that are never collected', async () => {
  const page = await open();
  await page.evaluate(() => {
    fixture.overlay.dispose();
    fixture.profiler.dispose();
    fixture.mountOverlay(new fixture.Profiler(fixture.bus, { watchDestroyed: true }));
    fixture.startSkirmish().knight.destroy();
    fixture.every(fixture.bus.bag(fixture.zombie), 9, fixture.zombie.onMarkup);
    fixture.zombie.destroyed = true;
  });
  await page.getByText('Leak: 1 timer of Zombie.onMarkup, whose owner is destroyed').waitFor();
  const warnings = async () => (await page.requestGC(), page.textContent('.leaks'));
  await expect.poll(warnings).toContain('Still in memory: 1 destroyed Knight');
});

test('it mounts in an iframe, with its styles, its charts and its clicks', async () => {
  const page = await open();
  await page.evaluate(() => {
    fixture.overlay.dispose();
    const frame = document.body.appendChild(document.createElement('iframe'));
    Object.assign(frame, { width: '400', height: '600' });
    fixture.mountOverlay(fixture.profiler, { parent: frame.contentDocument!.body });
  });
  const frame = page.frameLocator('iframe');
  expect(await frame.locator('summary').evaluate((e) => getComputedStyle(e).cursor)).toBe(
    'pointer',
  );
  await frame
    .locator('.u-over')
    .first()
    .click({ position: { x: 1, y: 20 } });
  expect(await frame.locator('details').innerText()).toMatch(/Frame [01]:/);
  await frame.getByRole('tab', { name: 'Listeners' }).click();
  await frame.getByRole('button', { name: '<img src=x>' }).click();
  expect(await frame.locator('details').innerText()).toContain('Zombie#1.onMarkup');
});

test('bad arguments are refused', async () => {
  const page = await open();
  await expect(page.evaluate(() => fixture.mountOverlay({} as never))).rejects.toThrow(
    'a Profiler',
  );
  await expect(
    page.evaluate(() => fixture.mountOverlay(fixture.profiler, { parent: '#id' as never })),
  ).rejects.toThrow('parent to be an element');
});
