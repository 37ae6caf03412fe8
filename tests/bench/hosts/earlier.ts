import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';

const git = (...args: string[]): Buffer =>
  execFileSync('git', args, { stdio: 'pipe', maxBuffer: 2 ** 28 });

/** The short hash of a commit. Throws if git knows none by that name. */
export const hashOf = (commit: string): string =>
  String(git('rev-parse', '--short', '--verify', '--end-of-options', `${commit}^{commit}`)).trim();

/** The path of the core as a commit's own script builds it, with the packages installed now. */
export function builtAt(hash: string): string {
  const folder = resolve('dist/earlier', hash);
  const entry = resolve(folder, 'dist/lib/index.js');
  if (existsSync(entry)) return entry;
  mkdirSync(folder, { recursive: true });
  try {
    const input = git('archive', hash, 'engine', 'scripts', 'package.json', 'tsconfig.json');
    execFileSync('tar', ['-x'], { cwd: folder, input });
    execFileSync('npm run build:lib', { cwd: folder, shell: true, stdio: ['ignore', 2, 2] });
  } catch (error) {
    rmSync(folder, { recursive: true });
    throw error;
  }
  return entry;
}
