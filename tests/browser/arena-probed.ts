import type { BrowserContextOptions, Page } from 'playwright-core';
import { afterAll } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { PROBED_SITE } from '../support/probed-site.js';
import { serve } from '../support/serve.js';
import { frames, SMALL, visit } from './arena-driver.js';
import type { Probe } from './arena-page.js';

declare const probe: Probe;

/** Serves the arena with `arena-page.ts` in it, and returns a function that opens it. */
export async function useProbedArena() {
  const site = await serve(PROBED_SITE);
  afterAll(site.close);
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
