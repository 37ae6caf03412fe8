import { build } from 'vite';

/** A build of the arena that also loads `tests/browser/arena-page.ts`. */
export const PROBED_SITE = 'dist/probed-site';

export async function buildProbedSite(): Promise<void> {
  const handler = (html: string) => html.replace('/game/main.ts', '/tests/browser/arena-page.ts');
  await build({
    logLevel: 'error',
    build: { outDir: PROBED_SITE, sourcemap: false },
    plugins: [{ name: 'probe', transformIndexHtml: { order: 'pre', handler } }],
  });
}
