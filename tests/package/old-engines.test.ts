/** Installs the tarball beside real releases of each engine that are too old for its binding. */
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/entry-points.js';
import { useBrowser } from '../support/browser.js';
import { shell, writeFiles } from '../support/shell.js';
import { install, TARBALL, VERSION } from '../support/tarball.js';

const OLD_ENGINES = { phaser: '3.55.2', 'pixi.js': '7.4.3', react: '17.0.2', three: '0.160.1' };

const app = mkdtempSync(join(tmpdir(), 'knell-'));
const newPage = useBrowser();

beforeAll(() => {
  writeFiles(app, { 'package.json': { type: 'module', dependencies: OLD_ENGINES } });
  install(app, ...Object.entries(OLD_ENGINES).map((entry) => entry.join('@')));
  install(app, TARBALL);
});
afterAll(() => rmSync(app, { recursive: true }));

test('it installs beside old engines, leaves them as they are, and lets a later install work', () => {
  install(app, 'mitt@3.0.1');
  const expected = { ...OLD_ENGINES, knell: VERSION, mitt: '3.0.1' };
  const installed = Object.keys(expected).map((name) => {
    const manifest = readFileSync(join(app, 'node_modules', name, 'package.json'), 'utf8');
    return [name, JSON.parse(manifest).version];
  });
  expect(Object.fromEntries(installed)).toEqual(expected);
});

test('beside them, every entry point loads in Node', () => {
  const imports = ENTRY_POINTS.map(({ name }) => `import '${name}';`);
  writeFiles(app, { 'load.js': `${imports.join('\n')} console.log('loaded');` });
  expect(shell('node load.js', app)).toBe('loaded\n');
});

test('in a page, each binding throws an error that names the version that it needs', async () => {
  cpSync('tests/package/old-engines-page.js', join(app, 'page.js'));
  const { outputFiles, warnings } = buildSync({
    entryPoints: [join(app, 'page.js')],
    bundle: true,
    write: false,
    logLevel: 'error',
  });
  expect(warnings).toEqual([]);
  const page = await newPage();
  await page.addScriptTag({ content: outputFiles[0]!.text });

  const pixi = expect.stringContaining('knell/pixi needs Pixi.js 8 or later');
  const phaser = expect.stringContaining('knell/phaser needs Phaser 3.60 or later');
  const three = expect.stringContaining('knell/three needs three.js r186 or later');
  const react = expect.stringContaining('knell/react needs React 18 or later');
  expect(JSON.parse((await page.textContent('output'))!)).toEqual({
    pixiContainer: pixi,
    pixiTicker: pixi,
    phaserGame: phaser,
    phaserScene: phaser,
    phaserObject: phaser,
    threeMesh: three,
    threeLight: three,
    useEvent: react,
    useRetained: react,
  });
});
