import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { shell, tool, writeFiles } from '../support/shell.js';

test.each(['game', 'game/simulation'])('the linter refuses a cycle of types in %s', (path) => {
  const folder = mkdtempSync(join(tmpdir(), 'knell-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const file of ['.oxlintrc.json', 'scripts/lint-plugin.mjs']) {
    writeFiles(folder, { [file]: readFileSync(file, 'utf8') });
  }
  writeFiles(folder, {
    [`${path}/a.ts`]: "import type { B } from './b.js';\nexport type A = B[];",
    [`${path}/b.ts`]: "import type { A } from './a.js';\nexport type B = A[];",
  });
  expect(() => shell(`${tool('oxlint/bin/oxlint')} ${path}`, folder)).toThrow(/no-cycle/);
});
