import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ISOLATION_HEADERS } from '../../scripts/isolation-headers.js';
import { useBrowser } from '../support/browser.js';
import type { Fixture } from './overlay-page.js';

declare const fixture: Fixture;

const newPage = useBrowser();
const { outputFiles } = await build({
  entryPoints: ['tests/browser/overlay-page.ts'],
  bundle: true,
  keepNames: true,
  write: false,
  // Without the project's path aliases, `knell` resolves to the built package.
  tsconfigRaw: {},
});

const FILES: Record<string, [type: string, body: string]> = {
  '/': [
    'text/html',
    '<link rel=stylesheet href=a.css><body><button>Host</button><script src=a.js></script>',
  ],
  '/a.css': ['text/css', 'body { letter-spacing: 9px } table { display: none }'],
  '/a.js': ['text/javascript', outputFiles[0]!.text],
};

async function open(extraHeaders = {}) {
  const page = await newPage();
  await page.route('**', (route) => {
    const [contentType, body] = FILES[new URL(route.request().url()).pathname] ?? [
      'text/plain',
      '',
    ];
    const headers = { 'Content-Security-Policy': "default-src 'self'", ...extraHeaders };
    return route.fulfill({ contentType, body, headers });
  });
  await page.goto('http://localhost/');
  await page.evaluate(() => fixture.runFrames(100));
  await page.getByText('Mean of 100 frames').waitFor();
  return page;
}

test('under a strict CSP it shows charts, costs and unheard events, with names as text', async () => {
  const page = await open();
  const text = await page.locator('details').innerText();
  for (const part of [
    '1 live',
    '16.7 ms budget',
    '<img src=x>',
    'Zombie.onMarkup',
    'Lonely ×100',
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

test('bad arguments are refused', async () => {
  const page = await open();
  await expect(page.evaluate(() => fixture.mountOverlay({} as never))).rejects.toThrow(
    'a Profiler',
  );
  await expect(
    page.evaluate(() => fixture.mountOverlay(fixture.profiler, { parent: '#id' as never })),
  ).rejects.toThrow('parent to be an element');
});
