/** Adds the package's tarball to the site, and the library as one file for a page with no bundler. */
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { build, buildSync } from 'esbuild';
import { DOWNLOADS } from './downloads.js';
import { ENTRY_POINTS } from './entry-points.js';

const OUT_DIR = 'dist/site';

const builtFile = (folder: string): string => `./${posix.join('dist/lib', folder, 'index.js')}`;

/** A browser cannot load a module that imports a package by name, unless the page maps that name. */
function importsPackage(file: string): boolean {
  const { metafile } = buildSync({
    entryPoints: [file],
    bundle: true,
    format: 'esm',
    packages: 'external',
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
  return imports.some(({ external }) => external);
}

/**
 * Exports the core's names directly, and each other entry point as one object, because several entry
 * points export the same names. `knell/pixi` becomes `pixi`, for example.
 */
function exportStatement({ name, folder }: (typeof ENTRY_POINTS)[number]): string {
  const alias = name === 'knell' ? '' : `as ${posix.basename(name)}`;
  return `export * ${alias} from '${builtFile(folder)}';`;
}

mkdirSync(OUT_DIR, { recursive: true });
// Packing first builds the library and the API reference.
execSync(`npm pack --loglevel warn --pack-destination ${OUT_DIR}`, { stdio: 'inherit' });

const entryPoints = ENTRY_POINTS.filter(({ folder }) => !importsPackage(builtFile(folder)));
const notices = [
  `Knell, built from ${DOWNLOADS.tarball}\n\n${readFileSync('LICENSE', 'utf8')}`,
  `It includes these packages:\n\n${readFileSync('dist/lib/THIRD-PARTY-LICENSES.txt', 'utf8')}`,
];

await build({
  stdin: { contents: entryPoints.map(exportStatement).join('\n'), resolveDir: '.' },
  outfile: `${OUT_DIR}/${DOWNLOADS.singleFile}`,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  // The names are kept, because the file has no source map to make a stack trace readable.
  minifySyntax: true,
  minifyWhitespace: true,
  // The built library imports some chunks only to order them, and those imports are not needed.
  logOverride: { 'ignored-bare-import': 'silent' },
  banner: { js: `/*!\n${notices.join('\n')}*/` },
});
