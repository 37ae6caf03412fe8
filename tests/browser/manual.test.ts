import { afterAll, beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { serve } from '../support/serve.js';

const newPage = useBrowser();
let server: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => void (server = await serve('dist/site', '/some/sub-path/')));
afterAll(() => server.close());

test('from a sub-path, the manual has the install line, highlighting, search and a way back', async () => {
  const page = await newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${server.url}docs/index.html`);
  expect(await page.textContent('main')).toContain('npm install');
  expect(await page.locator('main .language-ts span[style]').count()).toBeGreaterThan(20);

  // The button is in the page before its script is.
  await expect
    .poll(async () => {
      if (await page.getByRole('searchbox').isVisible()) return true;
      await page.getByRole('button', { name: 'Search' }).first().click();
    })
    .toBe(true);
  await page.getByRole('searchbox').fill('remainingMs');
  await page.locator('a.result[href*="/time.html"]').first().click();
  await expect.poll(() => page.textContent('h1')).toContain('Timers and scripts');
  expect(page.url()).toContain(`${server.url}docs/time.html`);

  const back = page.getByRole('link', { name: 'Play the arena' });
  const wayBack = () => back.evaluate((link: HTMLAnchorElement) => link.href);
  expect(await wayBack()).toBe(`${server.url}index.html`);

  await page.getByRole('button', { name: 'Search' }).first().click();
  await page.getByRole('searchbox').fill('unlisten');
  await page.locator('a.result[href*="api/knell.html#api-unlisten"]').first().click();
  await expect.poll(() => page.textContent('main')).toContain('unlisten(');
  expect(await wayBack()).toBe(`${server.url}index.html`);
});

test("the guide's link leads to the API reference", async () => {
  const page = await newPage();
  await page.goto(`${server.url}docs/guide.html`);
  await page.locator('main').getByRole('link', { name: 'API reference' }).click();
  await page.locator('main').getByRole('link', { name: 'knell/time' }).click();
  await expect.poll(() => page.textContent('main')).toContain('function createLoop(');
});
