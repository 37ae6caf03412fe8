import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { draftManualPlugin } from './scripts/draft-manual-plugin.js';
import { ENTRY_POINTS } from './scripts/entry-points.js';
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
const library = ['tests/{core,time,wire,profiler,inspector,testing,bindings}/*.test.ts'];

export default defineConfig({
  base: './',
  plugins: [lessonsPlugin(), draftManualPlugin()],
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
    globalSetup: 'tests/support/global-setup.ts',
    projects: [
      {
        resolve: source,
        test: {
          name: 'source',
          include: [...library, 'tests/{costs,model,game}/*.test.ts'],
          testTimeout: 300_000,
          typecheck: { enabled: true, include: ['tests/types/*.test-d.ts'] },
        },
      },
      {
        resolve: { alias: knellIn('dist/lib', 'index.js') },
        test: { name: 'built', include: library, testTimeout: 300_000 },
      },
      {
        test: {
          name: 'shipped',
          include: ['tests/{browser,package}/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 60_000 } },
          // WebGL drawn in software takes every core that there is.
          fileParallelism: false,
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
