import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';
import { frames, SMALL, visit } from './arena-driver.js';
import type { Probe } from './arena-page.js';

declare const probe: Probe;

/** Builds the arena with `arena-page.ts` in it, and gives a test file a way to open that. */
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

  return async (options: BrowserContextOptions = SMALL, prepare?: () => void) =>
    visit(await newPage(options), `${site.url}?characters=200`, prepare);
}

export const ticks = (page: Page) => page.evaluate(() => probe.ticks());

export async function isRunning(page: Page) {
  const before = await ticks(page);
  await frames(page, 2);
  return (await ticks(page)) > before;
}
