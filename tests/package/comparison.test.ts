/** The cells of the README's table that are about behaviour or size, against the real emitters. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { EventEmitter } from 'eventemitter3';
import { EventBus } from 'knell';
import mitt from 'mitt';
import { expect, test, vi } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { Ping } from '../support/fixtures.js';

const newPage = useBrowser();

function cellsOf(label: string): string[] {
  const row = readFileSync('README.md', 'utf8')
    .split('\n')
    .find((line) => line.startsWith(`| ${label}`));
  return row!
    .split('|')
    .slice(2, -1)
    .map((cell) => cell.trim());
}

interface Emitter {
  on(handler: () => void): unknown;
  off(handler: () => void): unknown;
  emit(): unknown;
}

const named = (emitter: Pick<EventEmitter, 'on' | 'off' | 'emit'>): Emitter => ({
  on: (handler) => emitter.on('ping', handler),
  off: (handler) => emitter.off('ping', handler),
  emit: () => emitter.emit('ping'),
});

function knell(): Emitter {
  const bus = new EventBus();
  return {
    on: (handler) => bus.on(Ping, handler),
    off: (handler) => bus.off(Ping, handler),
    emit: () => bus.emit(new Ping()),
  };
}

/** For each column: whether the second handler runs after the first has removed it, or has thrown. */
async function secondRuns(first: 'removes' | 'throws'): Promise<boolean[]> {
  const libraries = [knell(), named(new EventEmitter()), named(mitt() as never)].map((emitter) => {
    const second = vi.fn();
    emitter.on(() => {
      if (first === 'throws') throw new Error('oops');
      emitter.off(second);
    });
    emitter.on(second);
    try {
      emitter.emit();
    } catch {}
    return second.mock.calls.length > 0;
  });
  const platform = await (
    await newPage()
  ).evaluate((act) => {
    addEventListener('error', (event) => event.preventDefault());
    const target = new EventTarget();
    let ran = false;
    const second = () => (ran = true);
    target.addEventListener('ping', () => {
      if (act === 'throws') throw new Error('oops');
      target.removeEventListener('ping', second);
    });
    target.addEventListener('ping', second);
    target.dispatchEvent(new Event('ping'));
    return ran;
  }, first);
  return [...libraries, platform];
}

test('who calls a handler that was removed mid-emit', async () => {
  expect(cellsOf('Calls a handler that was removed')).toEqual(
    (await secondRuns('removes')).map((ran) => (ran ? 'yes' : 'no')),
  );
});

test('where a handler that throws stops the rest', async () => {
  expect(cellsOf('A handler that throws')).toEqual(
    (await secondRuns('throws')).map((ran) => (ran ? 'no' : 'yes')),
  );
});

function gzippedKilobytes(contents: string): number {
  const [file] = buildSync({
    stdin: { contents, resolveDir: '.', loader: 'ts' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    tsconfigRaw: {},
    logLevel: 'error',
  }).outputFiles;
  return gzipSync(file!.contents, { level: 9 }).length / 1000;
}

test.each([
  { column: 0, source: "export * from 'knell'" },
  { column: 1, source: "export * from 'eventemitter3'" },
  { column: 2, source: "export { default } from 'mitt'" },
])('the size of $source, to within 0.1 kB', ({ column, source }) => {
  const kilobytes = gzippedKilobytes(source);
  const stated = parseFloat(cellsOf('Gzipped')[column]!);
  expect(Math.abs(stated - kilobytes), `It is ${kilobytes} kB`).toBeLessThan(0.1);
});

test("the size of the tutorial's imports without the audit, to within 1 kB", () => {
  const imports = readFileSync('docs/tutorial/step-9.ts', 'utf8').match(
    /^import .* 'knell(?!\/audit).*/gm,
  )!;
  const kilobytes = gzippedKilobytes(imports.join('\n').replace(/^import/gm, 'export'));
  const stated = Number(/come to ([\d.]+) kB/.exec(readFileSync('README.md', 'utf8'))![1]);
  expect(Math.abs(stated - kilobytes), `They are ${kilobytes} kB`).toBeLessThan(1);
});
