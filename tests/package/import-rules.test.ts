import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { shell, tool, writeFiles } from '../support/shell.js';

const folder = mkdtempSync(join(tmpdir(), 'knell-'));
afterAll(() => rmSync(folder, { recursive: true }));

const importing = (path: string) => `import { x } from '${path}';\nexport const y = x;`;

test.each([
  ['engine/bus/a.ts', importing('node:fs')],
  ['engine/bus/a.ts', importing('../profiler/index.js')],
  ['engine/bus/a.ts', importing('../../game/main.js')],
  ['engine/bus/a.ts', 'export const y = document.title;'],
  ['engine/bus/a.ts', 'export const y = process.pid;'],
  ['engine/profiler/a.ts', importing('uplot')],
  ['engine/overlay/a.ts', importing('pixi.js')],
  ['engine/overlay/a.ts', importing('../../game/main.js')],
  ['engine/pixi/a.ts', importing('../overlay/index.js')],
  ['game/simulation/world/a.ts', importing('../../../engine/index.js')],
  ['engine/pixi/a.ts', importing('uplot')],
  ['game/view/a.ts', importing('../../engine/index.js')],
  ['game/simulation/a.ts', importing('pixi.js')],
  ['game/simulation/a.ts', importing('knell/profiler')],
  ['game/simulation/a.ts', importing('../view/art.js')],
  ['game/simulation/a.ts', 'export const y = Math.random();'],
])('the linter refuses %s with %j', (file, code) => {
  writeFiles(folder, { '.oxlintrc.json': readFileSync('.oxlintrc.json', 'utf8'), [file]: code });
  expect(() => shell(`${tool('oxlint/bin/oxlint')} ${file}`, folder)).toThrow(
    /no-restricted|no-undef/,
  );
});
