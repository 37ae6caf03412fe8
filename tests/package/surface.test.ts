import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/entry-points.js';
import { PAGES } from '../support/examples.js';

/** Just above today's size. docs/performance.md says what the bytes buy. */
const SIZE_BUDGET = 17_400;

const declarations = readdirSync('dist/lib', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.d.ts'))
  .map((name) => name.replaceAll('\\', '/'))
  .sort()
  .map((name) => `// ${name}\n${readFileSync(`dist/lib/${name}`, 'utf8')}`)
  .join('\n')
  .replace(/^ *\/\*\*[^]*?\*\/\n/gm, '')
  .replace(/^(import .*|export \{\};| *#private;)\n/gm, '');

const minified = (contents: string) =>
  buildSync({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    external: ['react'],
    logLevel: 'error',
    tsconfigRaw: {},
  }).outputFiles[0]!.text;

test('the public API is the one on the list', async () => {
  await expect(declarations).toMatchFileSnapshot('public-api.txt');
});

test('the public types have no any, and no internal member', () => {
  expect(declarations).not.toMatch(/\bany\b|\b_[a-z]/);
});

test(`the whole core is at most ${SIZE_BUDGET} bytes, minified and gzipped`, () => {
  const bytes = gzipSync(minified('export * from "knell"'), { level: 9 }).length;
  console.log(`The core is ${bytes} bytes, minified and gzipped.`);
  expect(bytes).toBeLessThanOrEqual(SIZE_BUDGET);
});

test('the build inlines the stride, which every walk would otherwise read from memory', () => {
  const built = readdirSync('dist/lib').filter((name) => name.endsWith('.js'));
  const code = built.map((name) => readFileSync(`dist/lib/${name}`, 'utf8')).join('');
  expect(code).toContain('function broadcast(');
  expect(code).not.toContain('STRIDE');
});

test('only the overlay brings in uPlot', () => {
  const withCharts = ENTRY_POINTS.map(({ name }) => name).filter((name) =>
    minified(`export * from "${name}"`).includes('u-wrap'),
  );
  expect(withCharts).toEqual(['knell/overlay']);
});

test.each(ENTRY_POINTS)('$name adds nothing to a bundle that uses none of it', ({ name }) => {
  const core = minified('export * from "knell"').length;
  const both = minified(`export * from "knell"; import {} from "${name}"`).length;
  expect(both).toBe(core);
});

test.each(ENTRY_POINTS)(
  'the reference leads to $name, and the manual has each of its exports',
  async ({ name, folder }) => {
    expect(readFileSync('docs/reference.md', 'utf8')).toContain(`\`${name}\``);
    const manual = PAGES.map((page) => readFileSync(page, 'utf8')).join('');
    const names = Object.keys(await import(resolve('dist/lib', folder, 'index.js')));
    expect(names).not.toEqual([]);
    expect(names.filter((each) => !new RegExp(`\`(new |await )?${each}\\b`).test(manual))).toEqual(
      [],
    );
  },
);
