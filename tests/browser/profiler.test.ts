import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { minify as swc } from '@swc/core';
import { buildSync, transformSync } from 'esbuild';
import { minify as terser } from 'terser';
import { minifySync as oxc } from 'vite';
import { afterAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { outline, parseTrace } from '../support/chrome-trace.js';
import { serve } from '../support/serve.js';
import { writeFiles } from '../support/shell.js';

declare const sites: string[];
declare const sourceOf: (site: string) => Promise<string>;
declare const play: (frames: number) => Promise<object[]>;

const folder = mkdtempSync(join(tmpdir(), 'knell-'));
const server = await serve(folder);
afterAll(() => server.close().then(() => rmSync(folder, { recursive: true })));
const newPage = useBrowser();

const SITES_PAGE = new URL('./sites-page.js', import.meta.url);
const TRACK_PAGE = new URL('./track-page.js', import.meta.url);

/** A page's script with the built package in it. */
const bundle = (script: URL) =>
  buildSync({
    entryPoints: [fileURLToPath(script)],
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
    tsconfigRaw: {},
  }).outputFiles[0]!.text;

async function open(name: string, code: string, map: string | object = '') {
  writeFiles(folder, {
    [`${name}.html`]: `<link rel="icon" href="data:,"><script type="module" src="${name}.js"></script>`,
    [`${name}.js`]: `${code}\n//# sourceMappingURL=${name}.js.map`,
    [`${name}.js.map`]: map,
  });
  const page = await newPage();
  await page.goto(`${server.url}${name}.html`);
  return page;
}

const HARD = { module: true, compress: { passes: 3 }, mangle: true, sourceMap: true };

test.each<[string, (code: string) => Promise<{ code?: string; map?: string | object }>]>([
  ['terser', (code) => terser(code, structuredClone(HARD))],
  ['swc', (code) => swc(code, structuredClone(HARD))],
  ['oxc', async (code) => oxc('page.js', code, { module: true, sourcemap: true })],
  ['esbuild', async (code) => transformSync(code, { minify: true, sourcemap: true })],
])("minified by %s, each leak's site leads to the line that made it", async (name, minify) => {
  const source = bundle(SITES_PAGE);
  const { code, map } = await minify(source);
  const page = await open(name, code!, map);
  const positions = await page.evaluate(() => Promise.all(sites.map(sourceOf)));
  const calls = positions.map((position) => {
    const line = source.split('\n')[Number(/:(\d+):\d+$/.exec(position)![1]) - 1]!;
    return /(\w+)\(/.exec(line)?.[1];
  });
  expect(calls.join(' ')).toBe(
    'on once onSelf attach next stream whileListening after every script on once forEach',
  );
});

test('a bundle holds a source map reader only if it calls sourceOf', () => {
  const reads = (script: URL) => bundle(script).includes('originalPositionFor');
  expect([reads(TRACK_PAGE), reads(SITES_PAGE)]).toEqual([false, true]);
});

test('the licence of each library in the source map reader is shipped', () => {
  const licences = readFileSync('dist/lib/THIRD-PARTY-LICENSES.txt', 'utf8');
  for (const name of ['trace-mapping', 'sourcemap-codec', 'resolve-uri', 'error-stack-parser-es']) {
    expect(licences).toMatch(new RegExp(`${name} [\\d.]+\n\n[^]*?Permission is hereby granted`));
  }
});

test("on a page's coarse clock, the saved trace and Chrome's own recording nest alike", async () => {
  const page = await open('track', bundle(TRACK_PAGE));
  const browser = page.context().browser()!;
  await browser.startTracing(page, {
    categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'],
  });
  const saved = await page.evaluate(() => play(100));
  const recorded = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const expected = Array(100).fill('Frame(Input(steer) Tick(simulate))');
  expect(
    await page.evaluate(() => [crossOriginIsolated, performance.getEntriesByType('measure')]),
  ).toEqual([false, []]);

  const { Renderer } = await parseTrace(saved);
  const roots = [...Renderer.entryToNode.values()].filter((node) => !node.parent);
  expect(roots.map(outline)).toEqual(expected);

  const { extensionTrackData, entryToNode } = (await parseTrace(recorded)).ExtensionTraceData;
  const frames = extensionTrackData[0]!.entriesByTrack.Knell!.filter((e) => e.name === 'Frame');
  expect(frames.map((frame) => outline(entryToNode.get(frame)!))).toEqual(expected);
  expect(Math.min(...frames.map((frame) => frame.dur!))).toBeGreaterThan(900);
});
