/** Builds the published library into `dist/lib`. */
import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist/lib', { recursive: true, force: true });

await build({
  entryPoints: ['.', 'profiler', 'overlay', 'pixi'].map((folder) => `engine/${folder}/index.ts`),
  outbase: 'engine',
  outdir: 'dist/lib',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  target: 'es2022',
  sourcemap: true,
  // Inlines constants, which bundling would otherwise turn into variables that each emit must read.
  minifySyntax: true,
  // A user's minifier cannot know that these properties are private, so they are shortened here.
  mangleProps: /^_/,
});

execSync('tsc -p engine/tsconfig.build.json', { stdio: 'inherit' });
