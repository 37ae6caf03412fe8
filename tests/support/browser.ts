import { type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { ensureChromium, QUIET_FLAGS } from './find-browser.js';

/**
 * WebGL is drawn by an emulated GPU, which every machine has. The rest of the page is drawn without
 * that GPU, which takes less than a third of the work.
 */
const GRAPHICS_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
];

const DISABLED_FEATURES = [
  // Even headless, Chromium loads these popups of the address bar for each new window. They take a
  // second of CPU time, which is more than the arena takes to start.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  // This list replaces Playwright's. These entries from it keep the browser off the network, and
  // keep navigation and closing reliable.
  'AimEnabled',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'PaintHolding',
];

export const launch = () =>
  chromium.launch({
    executablePath: ensureChromium(),
    args: [...QUIET_FLAGS, ...GRAPHICS_FLAGS, `--disable-features=${DISABLED_FEATURES.join()}`],
  });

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
