import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { shell, tool, writeFiles } from '../support/shell.js';

const folder = mkdtempSync(join(tmpdir(), 'knell-'));
afterAll(() => rmSync(folder, { recursive: true }));

const importing = (path: string) => `import { x } from '${path}';\nexport const y = x;`;

const importingType = (path: string) => `import type { X } from '${path}';\nexport type Y = X;`;

test.each([
  ['engine/core/checks/a.ts', importingType('../events/types.js')],
  ['engine/core/events/a.ts', importingType('../store/types.js')],
  ['engine/core/store/a.ts', importingType('../delivery/bus-state.js')],
  ['engine/core/store/a.ts', importingType('../bus/entity.js')],
  ['engine/core/delivery/a.ts', importingType('../bag/types.js')],
  ['engine/core/bus/a.ts', importing('../internal/checks.js')],
  ['engine/core/bag/a.ts', importingType('../bus/event-bus.js')],
  ['engine/tweens/a.ts', importing('../time/clock.js')],
  ['engine/adapters/a.ts', importing('../core/internal/checks.js')],
  ['engine/adapters/a.ts', importing('../tweens/controller.js')],
  ['engine/bindings/a.ts', importing('../core/internal/resources.js')],
  ['engine/bindings/pixi/a.ts', importing('../../core/internal/bindings.js')],
  ['engine/bindings/phaser/a.ts', importing('../../loop/tick-emitter.js')],
  ['engine/bindings/three/a.ts', importing('../../extend/tracked-object.js')],
  ['engine/time/a.ts', importing('../core/store/store.js')],
  ['engine/tools/profiler/a.ts', importing('../../core/store/store.js')],
  ['engine/tools/profiler/a.ts', importing('../overlay/index.js')],
  ['engine/core/bus/a.ts', importing('node:fs')],
  ['engine/core/bus/a.ts', importing('../../tools/profiler/index.js')],
  ['engine/core/bus/a.ts', importing('../../../game/main.js')],
  ['engine/core/bus/a.ts', 'export const y = document.title;'],
  ['engine/core/bus/a.ts', 'export const y = process.pid;'],
  ['engine/tools/profiler/a.ts', importing('uplot')],
  ['engine/tools/overlay/a.ts', importing('pixi.js')],
  ['engine/tools/overlay/a.ts', importing('../../../game/main.js')],
  ['engine/bindings/pixi/a.ts', importing('../../tools/overlay/index.js')],
  ['game/simulation/world/a.ts', importing('../../../engine/index.js')],
  ['engine/bindings/pixi/a.ts', importing('uplot')],
  ['game/view/a.ts', importing('../../engine/index.js')],
  ['game/simulation/a.ts', importing('pixi.js')],
  ['game/simulation/a.ts', importing('knell/profiler')],
  ['game/simulation/a.ts', importing('../view/art.js')],
  ['game/simulation/a.ts', 'export const y = Math.random();'],
  ...['sin', 'cos', 'tan', 'pow', 'hypot', 'exp', 'log', 'atan2', 'cbrt'].map((name) => [
    'game/simulation/a.ts',
    `export const y = Math.${name}(1);`,
  ]),
  ['game/simulation/a.ts', 'export const { sin } = Math;'],
  ['game/simulation/a.ts', 'export const y = 2 ** 0.5;'],
  ['game/simulation/a.ts', 'export let y = 2;\ny **= 0.5;'],
  ['game/simulation/a.ts', 'export const y = await 1;'],
  ['game/simulation/a.ts', 'export async function y(): Promise<void> {}'],
  ['game/simulation/a.ts', 'export const y = Promise.resolve();'],
  ['game/simulation/a.ts', 'export const y = setTimeout;'],
])('the linter refuses %s with %j', (file, code) => {
  for (const each of ['.oxlintrc.json', 'scripts/lint-plugin.mjs']) {
    writeFiles(folder, { [each]: readFileSync(each, 'utf8') });
  }
  writeFiles(folder, { [file]: code });
  expect(() => shell(`${tool('oxlint/bin/oxlint')} ${file}`, folder)).toThrow(
    /no-restricted|no-undef/,
  );
});
