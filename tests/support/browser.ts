import { type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { ensureChromium, QUIET_FLAGS } from './find-browser.js';

/** Software WebGL, which every machine has. */
const WEBGL_FLAGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

export const launch = () =>
  chromium.launch({ executablePath: ensureChromium(), args: [...QUIET_FLAGS, ...WEBGL_FLAGS] });

/** Gives a test file a browser. Any error that a page throws or logs fails the test that opened it. */
export function useBrowser(): (options?: BrowserContextOptions) => Promise<Page> {
  let browser: Awaited<ReturnType<typeof launch>>;
  const errors: string[] = [];
  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(errors.splice(0)).toEqual([]);
  });

  return async (options) => {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => errors.push(String(error.stack)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    return page;
  };
}
