/** Builds the published library into `dist/lib`. */
import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { collectLicences } from './bundled-licences.js';
import { ENTRY_POINTS } from './entry-points.js';

const OUT_DIR = 'dist/lib';
const ENTRY_FOLDERS = ENTRY_POINTS.map(({ folder }) => folder);
const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as {
  peerDependencies: object;
};

rmSync(OUT_DIR, { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: ENTRY_FOLDERS.map((folder) => `engine/${folder}/index.ts`),
  outbase: 'engine',
  outdir: OUT_DIR,
  bundle: true,
  splitting: true,
  // Any other package is bundled, so that installing Knell brings in nothing else.
  external: Object.keys(peerDependencies),
  metafile: true,
  format: 'esm',
  target: 'es2022',
  sourcemap: true,
  // Inlines constants, which bundling would otherwise turn into variables that each emit must read.
  minifySyntax: true,
  // A user's minifier cannot know that these properties are private, so they are shortened here.
  mangleProps: /^_/,
});

writeFileSync(`${OUT_DIR}/THIRD-PARTY-LICENSES.txt`, collectLicences(Object.keys(metafile.inputs)));

execSync('tsc -p engine/tsconfig.build.json', { stdio: 'inherit' });

// Vue's types map over whatever is put in reactive state, and that drops a class's `#private`. With
// it left in, a bus or a bag that was read from there would not compile where one is expected.
for (const name of ['event-bus', 'bag-state', 'subscription-table']) {
  const file = `${OUT_DIR}/core/api/${name}.d.ts`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/^ *#private;\n/m, ''));
}

// Only the declarations that an entry point leads to are public.
const publicFiles = new Set(ENTRY_FOLDERS.map((folder) => join(OUT_DIR, folder, 'index.d.ts')));
for (const file of publicFiles) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
    publicFiles.add(join(dirname(file), `${path}.d.ts`));
  }
}
for (const name of readdirSync(OUT_DIR, { recursive: true, encoding: 'utf8' })) {
  if (name.endsWith('.d.ts') && !publicFiles.has(join(OUT_DIR, name))) rmSync(join(OUT_DIR, name));
}
