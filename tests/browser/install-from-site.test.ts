/** Follows the install steps as a reader does who has only the built site. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { createServer } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/entry-points.js';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';
import { shell, writeFiles } from '../support/shell.js';
import { TARBALL } from '../support/tarball.js';

const newPage = useBrowser();
let site: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => void (site = await serve('dist/site', '/some/sub-path/')));
afterAll(() => site.close());

/** Clicks the first link to a download, and returns the new folder in which it is the only file. */
async function download(page: Page, name: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'knell-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const started = page.waitForEvent('download');
  await page.getByRole('link', { name, exact: true }).first().click();
  const file = await started;
  await file.saveAs(join(folder, file.suggestedFilename()));
  return folder;
}

/** The first block of code in a language on the page, or after the heading with the given id. */
async function codeIn(page: Page, language: string, heading?: string): Promise<string> {
  const scope = heading ? `#${heading} ~` : 'main';
  return (await page.locator(`${scope} .language-${language} code`).first().textContent())!;
}

test("the home page's steps install the package in an empty folder, and the first page runs", async () => {
  const page = await newPage();
  await page.goto(`${site.url}docs/`);
  const folder = await download(page, basename(TARBALL));
  const commands = await codeIn(page, 'sh');
  for (const command of commands.split('\n')) shell(command, folder);

  await page.goto(`${site.url}docs/install.html`);
  expect(await codeIn(page, 'sh', 'with-a-bundler')).toBe(commands);
  writeFiles(folder, { 'index.html': await codeIn(page, 'html', 'with-a-bundler') });
  const vite = await createServer({
    root: folder,
    configFile: false,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  onTestFinished(() => vite.close());
  await page.goto((await vite.listen()).resolvedUrls!.local[0]!);
  await expect.poll(() => page.textContent('output')).toBe('Knell works.');
});

test("the arena's page offers the same tarball", async () => {
  const page = await newPage({ javaScriptEnabled: false });
  await page.goto(site.url);
  const folder = await download(page, basename(TARBALL));
  expect(readFileSync(join(folder, basename(TARBALL))).equals(readFileSync(TARBALL))).toBe(true);
});

test('the single file runs in a plain page, which loads nothing else', async () => {
  const page = await newPage();
  await page.goto(`${site.url}docs/install.html`);
  const folder = await download(page, 'knell.js');
  writeFiles(folder, { 'index.html': await codeIn(page, 'html', 'without-a-bundler') });
  const server = await serve(folder);
  onTestFinished(server.close);

  const plainPage = await newPage();
  const requests: string[] = [];
  plainPage.on('request', (request) => requests.push(request.url()));
  await plainPage.goto(server.url);
  await expect.poll(() => plainPage.textContent('output')).toBe('Knell works.');
  expect(requests).toEqual([server.url, `${server.url}knell.js`]);
});

test('the single file has every export of every entry point but that for React', async () => {
  const single = await import(resolve('dist/site/knell.js'));
  for (const { name, folder } of ENTRY_POINTS.filter((entry) => entry.name !== 'knell/react')) {
    const names = Object.keys(await import(resolve('dist/lib', folder, 'index.js')));
    const offered = name === 'knell' ? single : single[basename(name)];
    expect(Object.keys(offered)).toEqual(expect.arrayContaining(names));
  }
});

test("the single file's binding and tools share one core, beside a Pixi from a script tag", async () => {
  const page = await newPage();
  await page.goto(`${site.url}docs/install.html`);
  await page.addScriptTag({ path: 'node_modules/pixi.js/dist/pixi.min.js' });
  // This is text, because Vitest would rewrite the `import` in a function.
  const counts = await page.evaluate(`(async () => {
    const { EventBus, Tick, overlay, pixi, profiler } = await import('../knell.js');
    const bus = new EventBus();
    const measured = new profiler.Profiler(bus);
    const sprite = new PIXI.Sprite();
    pixi.bagFor(sprite, bus).on(Tick, () => {});
    measured.endFrame();
    overlay.mountOverlay(measured);
    const alive = bus.listenerCount(Tick);
    sprite.destroy();
    return { alive, destroyed: bus.listenerCount(Tick) };
  })()`);
  expect(counts).toEqual({ alive: 1, destroyed: 0 });
  await page.getByText('Mean of 1 frame').waitFor();
});

test('the single file has its own licence, and those of the packages in it', () => {
  const text = readFileSync('dist/site/knell.js', 'utf8');
  expect(text).toContain(readFileSync('LICENSE', 'utf8'));
  expect(text).toContain(readFileSync('node_modules/uplot/LICENSE', 'utf8').trim());
});
