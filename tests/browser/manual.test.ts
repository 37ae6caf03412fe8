import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Page } from 'playwright-core';
import { preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/entry-points.js';
import { GAMES } from '../../scripts/manual-games.js';
import { useBrowser } from '../support/browser.js';
import { serve, serveSource } from '../support/serve.js';
import { TARBALL } from '../support/tarball.js';
import { findEmbeddedGame } from './manual-games-driver.js';

const newPage = useBrowser();
let server: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => void (server = await serve('dist/site', '/some/sub-path/')));
afterAll(() => server.close());

const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

async function openSearch(page: Page): Promise<void> {
  // The button is in the page before its script is.
  await expect
    .poll(async () => {
      if (await page.getByRole('searchbox').isVisible()) return true;
      await page.getByRole('button', { name: 'Search' }).first().click();
    })
    .toBe(true);
}

test('from a sub-path, the manual has the install line, highlighting, search and a way back', async () => {
  const page = await newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${server.url}docs/index.html`);
  expect(await page.textContent('main')).toContain('npm install');
  expect(await page.locator('main .language-ts span[style]').count()).toBeGreaterThan(20);

  await openSearch(page);
  await page.getByRole('searchbox').fill('remainingMs');
  await page.locator('a.result[href*="/time.html"]').first().click();
  await expect.poll(() => page.textContent('h1')).toContain('Timers and scripts');
  expect(page.url()).toContain(`${server.url}docs/time.html`);

  const back = page.getByRole('link', { name: 'Play the arena' });
  const wayBack = () => back.evaluate((link: HTMLAnchorElement) => link.href);
  expect(await wayBack()).toBe(`${server.url}index.html`);

  await page.getByRole('button', { name: 'Search' }).first().click();
  await page.getByRole('searchbox').fill('unlisten');
  await page.locator('a.result[href*="api/knell.html#api-unlisten"]').first().click();
  await expect.poll(() => page.textContent('main')).toContain('unlisten(');
  expect(await wayBack()).toBe(`${server.url}index.html`);
});

test("the guide's link leads to the API reference", async () => {
  const page = await newPage();
  await page.goto(`${server.url}docs/guide.html`);
  await page.locator('main').getByRole('link', { name: 'API reference' }).click();
  await page.locator('main').getByRole('link', { name: 'knell/time' }).click();
  await expect.poll(() => page.textContent('main')).toContain('function createLoop(');
});

/** Each query, with the pages that answer it. One of them must be among the first three results. */
const QUESTIONS: Record<string, string[]> = {
  'pause a level but not its menu': ['guide', 'time'],
  keyboard: ['recipes', 'guide', 'engines'],
  'bus.emit': ['guide'],
  'Why is my handler not being called?': ['inspecting'],
  'how do I unsubscribe': ['guide'],
  'object pooling': ['recipes'],
  'sending events to workers': ['bridge'],
  cooldowns: ['time'],
  profilr: ['profiling'],
};

test('search finds the page that answers a question, above the API reference', async () => {
  const page = await newPage();
  await page.goto(`${server.url}docs/`);
  await openSearch(page);
  const results = page.locator('a.result');

  /** Returns the pages of the results, such as `guide` or `api/knell`. */
  async function search(query: string): Promise<string[]> {
    await page.getByRole('searchbox').fill('');
    await results.first().waitFor({ state: 'detached' });
    await page.getByRole('searchbox').fill(query);
    await results.first().waitFor();
    const links = await results.evaluateAll((all: HTMLAnchorElement[]) => all.map((a) => a.href));
    return links.map((link) => link.replace(/^.*\/docs\/|(\.html)?#.*$/g, ''));
  }

  for (const [query, answers] of Object.entries(QUESTIONS)) {
    const best = (await search(query)).slice(0, 3);
    expect.soft(best, `"${query}"`).toContainEqual(expect.toBeOneOf(answers));
    expect.soft(best, `"${query}"`).not.toContainEqual(expect.stringMatching(/^api\//));
  }
  expect(await search('How do I keep pausing the timers?')).toEqual(
    await search('keeps paused timer'),
  );
  expect((await search('whileObserved')).slice(0, 5)).toContain('api/knell');
});

test('under npm run preview, /docs with no slash opens the manual', async () => {
  const site = await preview({ logLevel: 'silent', preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => site.close());
  const page = await newPage();
  await page.goto(`${site.resolvedUrls!.local[0]}docs`);
  await page.locator('main').getByRole('link', { name: 'tutorial' }).first().click();
  await expect.poll(() => page.textContent('h1')).toContain('Tutorial');
});

test('under npm start, /docs with no slash opens the manual, and the tarball is offered', async () => {
  const { url, close } = await serveSource();
  onTestFinished(close);
  expect(await (await fetch(`${url}docs`)).text()).toContain('<title>Knell: guide</title>');
  const offered = await (await fetch(url + basename(TARBALL))).arrayBuffer();
  expect(readFileSync(TARBALL).equals(Buffer.from(offered))).toBe(true);
});

test('on a phone, the API index has a line about each entry point, and signatures wrap', async () => {
  const page = await newPage(PHONE);
  await page.goto(`${server.url}docs/api/`);
  const lines = await page.locator('main li').allTextContents();
  expect(new Set(lines.map((line) => /^(\S+): \S+ .+\.$/.exec(line)?.[1]))).toEqual(
    new Set(ENTRY_POINTS.map(({ name }) => name)),
  );

  for (const name of ['knell', 'knell.time']) {
    await page.goto(`${server.url}docs/api/${name}.html`);
    const blocks = await page
      .locator('main pre')
      .evaluateAll((all) =>
        all.map((pre) => ({ code: pre.textContent, overflow: pre.scrollWidth - pre.clientWidth })),
      );
    expect(blocks.length).toBeGreaterThan(10);
    expect(blocks.filter(({ overflow }) => overflow > 0)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  }
});

test.each(Object.keys(GAMES))(
  'on a phone, a swipe over the game in %s.md scrolls the page',
  async (game) => {
    const page = await newPage(PHONE);
    // Both engines then use their canvas renderer, which is much cheaper here.
    await page.addInitScript('delete window.WebGLRenderingContext; delete Navigator.prototype.gpu');
    await page.goto(`${server.url}docs/${game}.html`);
    const { frame } = await findEmbeddedGame(page, GAMES[game]!.width);
    // A button covers the tutorial's game until it starts.
    if (game === 'tutorial') await frame.getByRole('button', { name: 'to play' }).tap();
    else await frame.waitForFunction('window.game?.isRunning');
    await page.locator('main iframe').scrollIntoViewIfNeeded();

    const box = (await page.locator('main iframe').boundingBox())!;
    const before = await page.evaluate(() => scrollY);
    const session = await page.context().newCDPSession(page);
    const touch = (type: 'touchStart' | 'touchMove', upBy: number) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: [{ x: box.x + box.width / 2, y: box.y + box.height / 2 - upBy }],
      });
    await touch('touchStart', 0);
    for (let upBy = 20; upBy <= 120; upBy += 20) await touch('touchMove', upBy);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before + 50);
  },
);
