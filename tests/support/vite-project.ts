import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createServer } from 'vite';

/**
 * Serves a user's project with Vite's development server. The built package and the given packages
 * are installed in it, and `fill` writes its own files.
 */
export async function serveViteProject(packages: string[], fill: (root: string) => void) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'knell-')));
  cpSync('dist/lib', join(root, 'node_modules/knell/dist/lib'), { recursive: true });
  cpSync('package.json', join(root, 'node_modules/knell/package.json'));
  for (const name of packages) {
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name), 'junction');
  }
  fill(root);
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    server: { host: '127.0.0.1', port: 0 },
  });
  const url = (await server.listen()).resolvedUrls!.local[0]!;
  return { root, url, close: () => server.close().then(() => rmSync(root, { recursive: true })) };
}
