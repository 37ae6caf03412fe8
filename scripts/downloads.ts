import { readFileSync } from 'node:fs';

const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
const { version } = JSON.parse(manifest) as { version: string };

/** The names of the files that the site offers, beside its `index.html`. */
export const DOWNLOADS = { tarball: `knell-${version}.tgz`, singleFile: 'knell.js' };
