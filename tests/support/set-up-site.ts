import { ensureChromium } from './find-browser.js';
import { shell } from './shell.js';

/** Finds a browser, and builds the library and the site, before the browser and package tests. */
export default function setUp(): void {
  ensureChromium();
  shell('npm run build');
}
