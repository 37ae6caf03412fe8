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
  // Every package except the peers is bundled, so that installing Knell installs nothing else.
  external: Object.keys(peerDependencies),
  metafile: true,
  format: 'esm',
  target: 'es2022',
  sourcemap: true,
  // This inlines constants. Bundling would otherwise turn them into variables, which every emit
  // would have to read from memory.
  minifySyntax: true,
  // A user's minifier cannot know that these properties are private, so they are shortened here.
  mangleProps: /^_/,
});

writeFileSync(`${OUT_DIR}/THIRD-PARTY-LICENSES.txt`, collectLicences(Object.keys(metafile.inputs)));

execSync('tsc -p engine/tsconfig.build.json', { stdio: 'inherit' });

// Vue applies a mapped type to everything in reactive state, and a mapped type loses a class's
// `#private` marker. If the declarations kept the marker, a bus or a bag that is read from reactive
// state could not be passed to a function that expects one.
for (const name of ['bus/event-bus', 'bag/bag-state', 'bag/subscription-table']) {
  const file = `${OUT_DIR}/core/${name}.d.ts`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/^ *#private;\n/m, ''));
}

// Delete the declaration files that no entry point imports, directly or through other files. The
// first loop also visits the files that it adds to the set.
const publicFiles = new Set(ENTRY_FOLDERS.map((folder) => join(OUT_DIR, folder, 'index.d.ts')));
for (const file of publicFiles) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
    publicFiles.add(join(dirname(file), `${path}.d.ts`));
  }
}
for (const name of readdirSync(OUT_DIR, { recursive: true, encoding: 'utf8' })) {
  if (name.endsWith('.d.ts') && !publicFiles.has(join(OUT_DIR, name))) rmSync(join(OUT_DIR, name));
}
