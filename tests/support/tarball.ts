import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { shell } from './shell.js';

export const VERSION: string = JSON.parse(readFileSync('package.json', 'utf8')).version;

/** The packed package. `set-up-site.ts` writes it once, before the tests start. */
export const TARBALL = resolve(`dist/site/knell-${VERSION}.tgz`);

/** Runs `npm install` in a project, with no flag that would relax npm's checks. */
export const install = (folder: string, ...packages: string[]): string =>
  shell(`npm install --prefer-offline --no-audit --no-fund "${packages.join('" "')}"`, folder);
