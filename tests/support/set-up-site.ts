import { ensureChromium } from './find-browser.js';
import { buildProbedSite } from './probed-site.js';
import { shell } from './shell.js';

/** Finds a browser, packs the library and builds the site, before the browser and package tests. */
export default async function setUp(): Promise<void> {
  ensureChromium();
  // This also builds `dist/lib`, the API reference and the tarball.
  shell('npm run build:site');
  await buildProbedSite();
}
