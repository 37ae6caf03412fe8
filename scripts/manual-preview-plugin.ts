import { exec } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Plugin } from 'vite';
import { embedGames } from './manual-games.js';
import { withSiteLinks } from './manual-links.js';

const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui }
  body { max-width: 60rem; margin: auto; padding: 1rem }
  nav a { margin-right: 0.5em }
  pre { padding: 1em; overflow: auto; background: #14171f }
  img { max-width: 100% }
  table { display: block; overflow-x: auto }
  li, p { overflow-wrap: anywhere }
  td, th { padding: 0.2em 0.6em; border-bottom: 1px solid #8884; text-align: left }
  .copy, .lang { display: none }`;

/** @param name - A page's path in `folder`, without its extension, such as `guide` or `api/knell`. */
async function renderPage(folder: string, name: string): Promise<string | undefined> {
  const page = name === 'index' ? 'guide' : name;
  const file = join(folder, `${page}.md`);
  if (!existsSync(file)) return undefined;
  const { createMarkdownRenderer } = await import('vitepress');
  const markdown = await createMarkdownRenderer(folder, {
    theme: 'github-dark',
    config: embedGames,
  });
  const pages = readdirSync(folder).flatMap((each) => /^(.+)(?=\.md$)/.exec(each)?.[0] ?? []);
  const up = page.startsWith('api/') ? '../' : '';
  const links = [...pages, 'api/index'].map((each) => `<a href="${up}${each}.html">${each}</a>`);
  return `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <title>Knell: ${page}</title><link rel="icon" href="${up}../bell.svg"><style>${STYLE}</style>
    <nav><a href="${up}../">Back to the arena</a> ${links.join(' ')}</nav>
    <p><i>A plain view of docs/. For the full manual, with search: npm run build, then npm run preview.</i></p>
    ${await markdown.renderAsync(withSiteLinks(readFileSync(file, 'utf8')))}`;
}

/** Generates the API reference if it is missing, or older than the built library. */
async function updateApiReference(root: string): Promise<void> {
  const modified = (file: string): number =>
    statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modified('docs/api/index.md') > modified('dist/lib/index.d.ts')) return;
  await promisify(exec)('npm run build:api', { cwd: root });
}

/**
 * Serves a simple HTML version of each page of the manual. `npm start` does not build the real
 * manual, so without this plugin the arena's links to the manual would be broken.
 */
export const manualPreviewPlugin = (): Plugin => ({
  name: 'manual-preview',
  configureServer({ middlewares, config }) {
    let generating: Promise<void> | undefined;

    async function loadPage(name: string): Promise<string | undefined> {
      if (name.startsWith('api/')) {
        generating ??= updateApiReference(config.root).finally(() => (generating = undefined));
        await generating;
      }
      return renderPage(join(config.root, 'docs'), name);
    }

    middlewares.use((request, response, next) => {
      const path = (request.url ?? '').replace(/\?.*/, '').replace(/\/$/, '/index.html');
      const name = /^\/docs\/((api\/)?[\w.-]+)\.html$/.exec(path)?.[1];
      if (!name) return next();
      loadPage(name).then((html) => {
        response.writeHead(html ? 200 : 404, { 'Content-Type': 'text/html' });
        response.end(html ?? 'The manual has no such page.');
      }, next);
    });
  },
});
