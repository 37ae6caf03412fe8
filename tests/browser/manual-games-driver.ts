import type { EventBus } from 'knell';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';

export type Point = { x: number; y: number };

/** What a game's page has on `window` during a test. */
export interface GameWindow {
  bus: EventBus;
  /** Advances the page's clocks by `ms`, and runs one animation frame. */
  frame(ms: number): void;
}

/** Runs in the page. It replaces the clocks and `Math.random`, so that every run is the same. */
function takeControl(): void {
  let now = 0;
  let seed = 1;
  let nextId = 1;
  const callbacks = new Map<number, FrameRequestCallback>();
  performance.now = () => now;
  Date.now = () => 1e12 + now;
  Math.random = () => (seed = (seed * 16_807) % 2_147_483_647) / 2_147_483_647;
  window.requestAnimationFrame = (callback) => (callbacks.set(nextId, callback), nextId++);
  window.cancelAnimationFrame = (id) => void callbacks.delete(id);
  (window as unknown as GameWindow).frame = (ms) => {
    now += ms;
    for (const [id, callback] of [...callbacks]) if (callbacks.delete(id)) callback(now);
  };

  // Without WebGL and WebGPU, both engines use their canvas renderer, which is much cheaper here.
  Reflect.deleteProperty(window, 'WebGLRenderingContext');
  Reflect.deleteProperty(Navigator.prototype, 'gpu');
}

/** Serves the built site from a sub-path, and returns a function that opens a page of the manual. */
export function useManualGames() {
  const newPage = useBrowser();
  let server: Awaited<ReturnType<typeof serve>>;
  beforeAll(async () => void (server = await serve('dist/site', '/some/sub-path/')));
  afterAll(() => server.close());

  return async (path: string, viewport: { width: number; height: number }): Promise<Page> => {
    const page = await newPage({ viewport, hasTouch: true });
    await page.addInitScript(takeControl);
    await page.goto(new URL(path, `${server.url}docs/`).href);
    return page;
  };
}

/** Finds the game in a page of the manual. `tap` takes a point in the game's own coordinates. */
export async function findEmbeddedGame(page: Page, gameWidth: number) {
  const iframe = page.locator('main iframe');
  const frame = (await (await iframe.elementHandle()).contentFrame())!;
  async function tap({ x, y }: Point) {
    const box = (await iframe.boundingBox())!;
    const scale = box.width / gameWidth;
    await page.touchscreen.tap(box.x + x * scale, box.y + y * scale);
  }
  return { frame, tap };
}
