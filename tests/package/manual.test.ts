import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { EXAMPLES, linksIn, PAGES } from '../support/examples.js';
import { shell, tool, writeFiles } from '../support/shell.js';

/** Inside the project, where `knell` means the built package and the other packages are at hand. */
const FOLDER = 'dist/examples';

beforeAll(() => {
  rmSync(FOLDER, { recursive: true, force: true });
  writeFiles(FOLDER, {
    ...Object.fromEntries(EXAMPLES.map(({ file, code }) => [file, code])),
    'vitest.config.js': 'export default {};',
    'tsconfig.json': {
      extends: '../../tsconfig.json',
      compilerOptions: { paths: {}, noUnusedLocals: false, jsx: 'react-jsx' },
      include: ['.'],
    },
  });
});

test('every example compiles', () => {
  expect(EXAMPLES.length).toBeGreaterThan(15);
  expect(EXAMPLES.filter(({ mark }) => !['', 'browser', 'vitest'].includes(mark))).toEqual([]);
  expect(shell(`${tool('typescript/bin/tsc')} -p .`, FOLDER)).toBe('');
});

test.each(EXAMPLES.filter(({ mark }) => !mark))('$file prints what it says', (example) => {
  const script = example.file.replace(/ts$/, 'js');
  const { code } = transformSync(example.code, { loader: 'ts', target: 'node20' });
  writeFiles(FOLDER, { [script]: code });
  expect(shell(`node ${script}`, FOLDER).replace(/\p{Cc}\[\d+m/gu, '')).toBe(example.prints);
});

test('the examples that are tests pass', () => {
  expect(shell(`${tool('vitest/vitest.mjs')} run`, FOLDER)).toContain('passed');
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  expect(linksIn(page).filter((to) => !existsSync(join(dirname(page), to)))).toEqual([]);
});

test('each link to a section leads to a heading', () => {
  const links = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\(([\w/-]+\.md)?#([^)]+)\)/g)].map(
      ([, to, anchor]) => `${to ? join(dirname(page), to) : join(page)}#${anchor}`,
    ),
  );
  const headings = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.+)/gm)].map(([, title]) => {
      const words = title!.toLowerCase().replace(/[^\w -]/g, '');
      return `${join(page)}#${words.replaceAll(' ', '-')}`;
    }),
  );
  expect(links.length).toBeGreaterThan(5);
  expect(links.filter((link) => !headings.includes(link))).toEqual([]);
});
