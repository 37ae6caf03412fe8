import { build } from 'esbuild';
import { useBrowser } from '../support/browser.js';
import type { Fixture } from './overlay-page.js';

declare const fixture: Fixture;

const { outputFiles } = await build({
  entryPoints: ['tests/browser/overlay-page.ts'],
  bundle: true,
  keepNames: true,
  write: false,
  logLevel: 'error',
  // Without the project's path aliases, `knell` resolves to the built package.
  tsconfigRaw: {},
});

const FILES: Record<string, [type: string, body: string]> = {
  '/': [
    'text/html',
    '<link rel=stylesheet href=a.css><body><button>Host</button><script src=a.js></script>',
  ],
  '/a.css': ['text/css', 'body { letter-spacing: 9px } table { display: none }'],
  '/a.js': ['text/javascript', outputFiles[0]!.text],
};

/** Gives a test file a way to open the page, a hundred frames in. */
export function useOverlayPage() {
  const newPage = useBrowser();
  return async function open(extraHeaders = {}) {
    const page = await newPage();
    await page.route('**', (route) => {
      const [contentType, body] = FILES[new URL(route.request().url()).pathname] ?? [
        'text/plain',
        '',
      ];
      const headers = { 'Content-Security-Policy': "default-src 'self'", ...extraHeaders };
      return route.fulfill({ contentType, body, headers });
    });
    await page.goto('http://localhost/');
    await page.evaluate(() => fixture.runFrames(100));
    await page.getByText('Mean of 100 frames').waitFor();
    return page;
  };
}
