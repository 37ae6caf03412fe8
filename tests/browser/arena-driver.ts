import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';

export const SMALL = { viewport: { width: 860, height: 480 } };
export const phone = (width: number, height: number) => ({
  viewport: { width, height },
  hasTouch: true,
  isMobile: true,
});

export const frames = (page: Page, count: number) =>
  page.evaluate(async (left) => {
    while (left-- > 0) await new Promise(requestAnimationFrame);
  }, count);

export const figure = async (page: Page, id: string) =>
  Number((await page.textContent(`#${id}`))!.replaceAll(',', ''));

/** Where the hero is, in hundredths of the field. */
export const heroAt = (page: Page) =>
  page.$eval('#map-hero', ({ style }) => ({ x: parseFloat(style.left), y: parseFloat(style.top) }));

/** Starts a fresh battle at a speed of 0, so that it takes no step and yet is not paused. */
export async function restartStill(page: Page) {
  await page.$eval('select#speed', (list: HTMLSelectElement) => {
    list.add(new Option('0', '0', true, true));
    list.dispatchEvent(new Event('change'));
  });
  await page.keyboard.press('r');
  await frames(page, 2);
}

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
  await frames(page, 10);
  await keyboard.press('p');
  await keyboard.up('KeyW');
  await keyboard.press('p');
  await mouse.move(200, 200);
  await mouse.down();
  await mouse.move(150.5, 243, { steps: 8 });
  await mouse.up();
  await mouse.click(180, 220);
  await page.selectOption('#speed', '4');
  await keyboard.press('e');
  await keyboard.press('Space');
  // With no card on offer this key does nothing, so the autopilot takes over.
  while (!(await page.isVisible('#autopilot')) && !(await page.isVisible('#death'))) {
    await keyboard.press('2');
  }
  await frames(page, 10);
  await keyboard.press('KeyD');
  await frames(page, 3);
  await keyboard.press('p');
}
