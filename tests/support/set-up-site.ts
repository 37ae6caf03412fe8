import { ensureChromium } from './find-browser.js';
import { buildProbedSite } from './probed-site.js';
import { shell } from './shell.js';

/** Finds a browser, packs the library and builds the site, before the browser and package tests. */
export default async function setUp(): Promise<void> {
  ensureChromium();
  // Packing builds `dist/lib` first.
  shell('npm pack --pack-destination dist');
  shell('npm run build:site');
  await buildProbedSite();
}
