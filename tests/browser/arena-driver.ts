import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';

export const SMALL = { viewport: { width: 860, height: 480 } };
export const phone = (width: number, height: number) => ({
  viewport: { width, height },
  hasTouch: true,
  isMobile: true,
});

declare const drawFrame: (ms: number) => void;

/**
 * Runs in the page before its scripts, and takes its clocks away. A frame comes only when a test
 * asks for one, so each key lands on the same tick on any machine, and a still page costs nothing.
 */
function takeClocks() {
  const waiting = new Map<number, FrameRequestCallback>();
  let [requests, now, frameTime] = [0, 0, 1e6];
  performance.now = () => (now += 0.001);
  window.requestAnimationFrame = (callback) => (waiting.set(++requests, callback), requests);
  window.cancelAnimationFrame = (request) => void waiting.delete(request);
  Reflect.set(window, 'drawFrame', (ms: number) => {
    now += ms;
    frameTime += ms;
    for (const [request, callback] of Array.from(waiting)) {
      if (waiting.delete(request)) callback(frameTime);
    }
  });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('.countdown, #feed li { animation-duration: 3600s !important }');
  document.adoptedStyleSheets = [sheet];
}

/** Each frame is four steps at 1×, and eight at 4×. */
export const frames = (page: Page, count: number, msEach = 67) =>
  page.evaluate(
    ({ left, ms }) => {
      while (left-- > 0) drawFrame(ms);
    },
    { left: count, ms: msEach },
  );

/** A frame too short for a step. */
export const draw = (page: Page) => frames(page, 1, 0.001);

export async function playUntil(page: Page, isMet: () => Promise<boolean>) {
  for (let played = 0; !(await isMet()); played += 4) {
    if (played > 1000) throw new Error(`1,000 frames did not bring ${String(isMet)}`);
    await frames(page, 4);
  }
}

/** Ends a countdown that is running, and waits until the page has heard of that. */
export const runOut = (page: Page, id: string) =>
  page.$eval(`#${id}`, async (bar) => {
    const countdown = bar.getAnimations().find(({ playState }) => playState === 'running')!;
    await countdown.ready;
    countdown.finish();
    await new Promise((heard) => bar.addEventListener('animationend', heard));
  });

export async function whenStarted(page: Page) {
  await page.locator('#hud:not([hidden]), #no-webgl:not([hidden])').waitFor({ state: 'attached' });
  await draw(page);
}

/** Opens the arena, which then moves only by `frames`. */
export async function visit(page: Page, url: string, prepare?: () => void) {
  await page.addInitScript(takeClocks);
  if (prepare) await page.addInitScript(prepare);
  await page.goto(url);
  await whenStarted(page);
  return page;
}

export const figure = async (page: Page, id: string) =>
  Number((await page.textContent(`#${id}`))!.replaceAll(',', ''));

/** Where the hero is, in hundredths of the field. */
export const heroAt = (page: Page) =>
  page.$eval('#map-hero', ({ style }) => ({ x: parseFloat(style.left), y: parseFloat(style.top) }));

export async function pictureSize(page: Page) {
  await draw(page);
  return page.$eval('canvas#battle', ({ width, height }: HTMLCanvasElement) => [width, height]);
}

/**
 * Lists the displayed controls within `scope` that are partly off the screen, or partly covered by
 * something that takes the pointer or that has a background.
 */
export const controlsOutOfReach = (page: Page, scope: string) =>
  page.$$eval(`:is(${scope}) :is(button, select, input, a)`, (controls) => {
    // A message lets the pointer through, but it would still hide a control.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync('#vitals, #messages p, #help, #minimap { pointer-events: auto }');
    document.adoptedStyleSheets.push(sheet);
    for (const animation of document.getAnimations()) {
      if ((animation as CSSAnimation).animationName === 'arrive') animation.finish();
    }
    const outOfReach = controls.filter((control) => {
      if (!control.checkVisibility()) return false;
      if (!control.closest('#stage')) control.scrollIntoView({ block: 'center' });
      const { x, y, width, height } = control.getBoundingClientRect();
      const isHit = (part: number) =>
        control.contains(
          (control.getRootNode() as Document).elementFromPoint(x + width * part, y + height * part),
        );
      return ![0.2, 0.5, 0.8].every(isHit);
    });
    document.adoptedStyleSheets.pop();
    return outOfReach.map((control) => control.id || control.textContent);
  });

/** Presses a Save button, and returns the file's text. */
export async function save(page: Page, button = '#save') {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return readFile(await download.path(), 'utf8');
}

/** Plays with keys and mouse, through a pause, a new speed and the autopilot. Ends in a pause. */
export async function playAround(page: Page) {
  const { keyboard, mouse } = page;
  await keyboard.down('KeyW');
  await keyboard.press('r');
  await frames(page, 5);
  await keyboard.press('p');
  await frames(page, 2);
  await keyboard.up('KeyW');
  await keyboard.press('p');
  await mouse.move(200, 200);
  await mouse.down();
  await mouse.move(150.5, 243, { steps: 4 });
  await frames(page, 8, 7);
  await mouse.up();
  await mouse.click(180, 220);
  await page.selectOption('#speed', '4');
  await keyboard.press('e');
  await keyboard.press('Space');
  // With no card on offer this key does nothing, so the autopilot takes over.
  await playUntil(page, async () => (await keyboard.press('2'), page.isVisible('#autopilot')));
  await frames(page, 10);
  await keyboard.down('KeyD');
  await frames(page, 3);
  await keyboard.up('KeyD');
  await keyboard.press('p');
}
