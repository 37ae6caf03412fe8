import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { ENTRY_POINTS } from '../../../scripts/entry-points.js';

const git = (...args: string[]): Buffer =>
  execFileSync('git', args, { stdio: 'pipe', maxBuffer: 2 ** 28 });

/** The short hash of a commit. Throws if git knows none by that name. */
export const hashOf = (commit: string): string =>
  String(git('rev-parse', '--short', '--verify', '--end-of-options', `${commit}^{commit}`)).trim();

/** Maps `knell` and its entry points to the library of an earlier commit. */
export function aliasesFor(hash: string): Record<string, string> {
  const library = builtAt(hash);
  return Object.fromEntries(
    ENTRY_POINTS.map(({ name, folder }) => [name, resolve(library, folder, 'index.js')]),
  );
}

/** Builds a commit's library with its own script and today's packages, and returns the folder. */
function builtAt(hash: string): string {
  const folder = resolve('dist/earlier', hash);
  const library = resolve(folder, 'dist/lib');
  if (existsSync(resolve(library, 'index.js'))) return library;
  mkdirSync(folder, { recursive: true });
  try {
    const input = git('archive', hash, 'engine', 'scripts', 'package.json', 'tsconfig.json');
    execFileSync('tar', ['-x'], { cwd: folder, input });
    execFileSync('npm run build:lib', { cwd: folder, shell: true, stdio: ['ignore', 2, 2] });
  } catch (error) {
    rmSync(folder, { recursive: true });
    throw error;
  }
  return library;
}
