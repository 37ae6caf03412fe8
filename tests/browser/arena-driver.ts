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
