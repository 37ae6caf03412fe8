import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { embedGames } from './manual-games.js';

const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui }
  body { max-width: 60rem; margin: auto; padding: 1rem }
  nav a { margin-right: 0.5em }
  pre { padding: 1em; overflow: auto; background: #14171f }
  img { max-width: 100% }
  td, th { padding: 0.2em 0.6em; border-bottom: 1px solid #8884; text-align: left }
  .copy, .lang { display: none }`;

async function renderPage(folder: string, name: string): Promise<string | undefined> {
  const pages = readdirSync(folder).flatMap((file) => /^(.+)(?=\.md$)/.exec(file)?.[0] ?? []);
  const page = name === 'index' ? 'guide' : name;
  if (!pages.includes(page)) return undefined;
  const { createMarkdownRenderer } = await import('vitepress');
  const markdown = await createMarkdownRenderer(folder, {
    theme: 'github-dark',
    config: embedGames,
  });
  const links = pages.map((each) => `<a href="${each}.html">${each}</a>`);
  return `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <title>Knell: ${page}</title><link rel="icon" href="../bell.svg"><style>${STYLE}</style>
    <nav><a href="../">Back to the arena</a> ${links.join(' ')}</nav>
    <p><i>A plain view of docs/. For the full manual, with search: npm run build, then npm run preview.</i></p>
    ${await markdown.renderAsync(readFileSync(join(folder, `${page}.md`), 'utf8'))}`;
}

/**
 * Serves a simple HTML version of each page of the manual. `npm start` does not build the real
 * manual, so without this plugin the arena's links to the manual would be broken.
 */
export const manualPreviewPlugin = (): Plugin => ({
  name: 'manual-preview',
  configureServer({ middlewares, config }) {
    middlewares.use((request, response, next) => {
      const name = /^\/docs\/([\w-]+)\.html(\?|$)/.exec(request.url ?? '')?.[1];
      if (!name) return next();
      renderPage(join(config.root, 'docs'), name).then((html) => {
        response.writeHead(html ? 200 : 404, { 'Content-Type': 'text/html' });
        response.end(html ?? 'The manual has no such page.');
      }, next);
    });
  },
});
