import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';
import { frames, restartStill, SMALL } from './arena-driver.js';
import type { Probe } from './arena-page.js';

declare const probe: Probe;

/** Builds the arena with `arena-page.ts` in it, and gives a test file two ways to open that. */
export async function useProbedArena() {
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

  return { open, openStill };
}

export const ticks = (page: Page) => page.evaluate(() => probe.ticks());

export async function isRunning(page: Page) {
  const before = await ticks(page);
  await frames(page, 10);
  return (await ticks(page)) > before;
}
