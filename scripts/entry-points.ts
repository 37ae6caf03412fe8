import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
const { exports } = JSON.parse(manifest) as { exports: Record<string, { default: string }> };

/** Each name that can be imported, and its folder under both `engine` and `dist/lib`. */
export const ENTRY_POINTS = Object.entries(exports).map(([path, { default: file }]) => ({
  name: posix.join('knell', path),
  folder: posix.relative('dist/lib', posix.dirname(file)) || '.',
}));
