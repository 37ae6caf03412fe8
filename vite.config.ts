import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { manualPreviewPlugin } from './scripts/manual-preview-plugin.js';
import { ENTRY_POINTS } from './scripts/entry-points.js';
import { fastImportsPlugin } from './scripts/fast-imports-plugin.js';
import { ISOLATION_HEADERS } from './scripts/isolation-headers.js';
import { lessonsPlugin } from './scripts/lessons-plugin.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Resolves `knell` and its entry points to a folder: the source, or the built package. */
const knellIn = (folder: string, file: string) =>
  ENTRY_POINTS.map((entry) => ({
    find: new RegExp(`^${entry.name}$`),
    replacement: here(`${folder}/${entry.folder}/${file}`),
  }));

const source = { alias: knellIn('engine', 'index.ts') };

// `npm test` runs every test file except these. `npm run test:slow` runs these too.
const SLOW_FILES = 'tests/**/*.slow.test.ts';
const SHIPPED_FILES = 'tests/{browser,package}/**/*.test.ts';

/** The tests that use only the public API, and so can also run on the built package. */
const LIBRARY_FOLDERS = 'tests/{core,time,wire,profiler,inspector,audit,testing,bindings}';
const TIMEOUT_MS = 300_000;

/** Measuring coverage makes a battle several times slower, so the arena's tests are left out of it. */
const EXCLUDED_FROM_COVERAGE = process.argv.includes('--coverage') ? ['tests/game/**'] : [];

/** A Vitest project in which `knell` is the source in `engine`. */
const onSource = (test: NonNullable<TestProjectInlineConfiguration['test']>) => ({
  resolve: source,
  plugins: [fastImportsPlugin()],
  test: { testTimeout: TIMEOUT_MS, ...test },
});

export default defineConfig({
  base: './',
  plugins: [lessonsPlugin(), manualPreviewPlugin()],
  resolve: source,
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  build: {
    outDir: 'dist/site',
    sourcemap: true,
    chunkSizeWarningLimit: 800,
    // The profiler names owners and handlers by their classes and methods.
    rolldownOptions: { output: { keepNames: true } },
  },
  test: {
    // By default Vitest leaves one core free, which on two cores doubles the time.
    maxWorkers: '100%',
    projects: [
      onSource({
        name: 'source',
        include: ['tests/**/*.test.ts'],
        exclude: [SLOW_FILES, SHIPPED_FILES, ...EXCLUDED_FROM_COVERAGE],
        env: { MODEL_RUNS: process.env.MODEL_RUNS ?? '100' },
      }),
      onSource({ name: 'source-slow', include: [`${LIBRARY_FOLDERS}/**/*.slow.test.ts`] }),
      // These add nothing to the coverage, and measuring it would slow them down.
      onSource({
        name: 'long',
        // The model tests run here again, with their full number of programs.
        include: [SLOW_FILES, 'tests/model/**/*.test.ts'],
        exclude: [`${LIBRARY_FOLDERS}/**`, SHIPPED_FILES],
        typecheck: { enabled: true, include: ['tests/types/*.test-d.ts'] },
      }),
      {
        resolve: { alias: knellIn('dist/lib', 'index.js') },
        test: {
          name: 'built',
          include: [`${LIBRARY_FOLDERS}/**/*.test.ts`],
          globalSetup: 'tests/support/set-up-library.ts',
          testTimeout: TIMEOUT_MS,
        },
      },
      {
        test: {
          name: 'shipped',
          include: [SHIPPED_FILES],
          globalSetup: 'tests/support/set-up-site.ts',
          testTimeout: TIMEOUT_MS,
          hookTimeout: TIMEOUT_MS,
          expect: { poll: { timeout: 60_000 } },
          // Each worker has a browser, which uses several cores to draw WebGL in software.
          maxWorkers: 2,
          sequence: { groupOrder: 1 },
        },
      },
    ],
    coverage: {
      include: ['engine/**/*.ts'],
      // The overlay is tested in Chromium, out of this tool's sight.
      exclude: ['engine/tools/overlay'],
      reporter: [['text', { skipFull: true }], 'text-summary'],
      thresholds: { 100: true },
    },
  },
});
