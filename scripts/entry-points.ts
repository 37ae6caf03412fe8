import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
const { exports } = JSON.parse(manifest) as { exports: Record<string, { default: string }> };

/**
 * The package's entry points, read from `exports` in `package.json`. Each has the name that a user
 * imports, and the folder of its `index` file, which is the same under `engine` and `dist/lib`.
 */
export const ENTRY_POINTS = Object.entries(exports)
  .filter(([path]) => path !== './package.json')
  .map(([path, { default: file }]) => ({
    name: posix.join('knell', path),
    folder: posix.relative('dist/lib', posix.dirname(file)) || '.',
  }));
