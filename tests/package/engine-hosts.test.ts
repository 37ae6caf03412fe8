import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell, tool } from '../support/shell.js';

/** Without the project's path aliases, `knell` resolves to the built package. */
const OPTIONS =
  '--ignoreConfig --noEmit --strict --skipLibCheck --target es2022 --module esnext --moduleResolution bundler';

const compile = (file: string): string =>
  shell(`${tool('typescript/bin/tsc')} ${OPTIONS} ${file}`, '.');

test.each(['pixi', 'three'])('an object is a host in a program that imports knell/%s', (name) => {
  expect(compile(`tests/types/connect-${name}.ts`)).toBe('');
});

test('an object is no host in a program that does not import its binding', () => {
  const program = readFileSync('tests/types/connect-three.ts', 'utf8');
  const wrong = `import { Sprite } from 'pixi.js';\n// @ts-expect-error\nafter(new Sprite(), 1, () => {});\n`;
  mkdirSync('dist/engine-hosts', { recursive: true });
  writeFileSync('dist/engine-hosts/program.ts', program + wrong);
  expect(compile('dist/engine-hosts/program.ts')).toBe('');
});
