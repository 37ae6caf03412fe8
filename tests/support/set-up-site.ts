import { ensureChromium } from './find-browser.js';
import { shell } from './shell.js';

/** Finds a browser, packs the library and builds the site, before the browser and package tests. */
export default function setUp(): void {
  ensureChromium();
  // Packing builds `dist/lib` first.
  shell('npm pack --pack-destination dist');
  shell('npm run build:site');
}
