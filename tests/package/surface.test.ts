import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

const SIZE_BUDGET = 12_500;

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
  expect(code).toContain('function walk(');
  expect(code).not.toContain('STRIDE');
});

test('only the overlay brings in another package', () => {
  const rest = minified(
    ['', '/profiler', '/pixi'].map((e) => `export * from "knell${e}"`).join(';'),
  );
  expect(rest.length).toBeLessThan(60_000);
  expect(rest).not.toContain('u-wrap');
  expect(minified('export * from "knell/overlay"').length).toBeGreaterThan(40_000);
});
