import { exec } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Connect, Plugin } from 'vite';
import { DOWNLOADS } from './downloads.js';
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

/**
 * Returns a function that runs an npm script if its `output` file is missing, or older than a file in
 * its `input` folder. Calls that overlap share one run.
 */
function updaterOf(
  root: string,
  { script, input, output }: Record<'script' | 'input' | 'output', string>,
): () => Promise<void> {
  const modified = (...path: string[]): number =>
    statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

  async function update(): Promise<void> {
    const builtAt = modified(output);
    const files = readdirSync(join(root, input), { recursive: true, encoding: 'utf8' });
    if (files.every((file) => modified(input, file) < builtAt)) return;
    await promisify(exec)(`npm run ${script}`, { cwd: root });
  }

  let running: Promise<void> | undefined;
  return () => (running ??= update().finally(() => (running = undefined)));
}

const pathOf = ({ url = '' }: Connect.IncomingMessage): string => url.replace(/\?.*/, '');

/** Adds the slash to a folder of the manual, as a web server does. Vite would show the arena. */
const addMissingSlash: Connect.NextHandleFunction = (request, response, next) => {
  const path = pathOf(request);
  if (!/^\/docs(\/api)?$/.test(path)) return next();
  response.writeHead(302, { Location: `${path}/` }).end();
};

function servePages(root: string): Connect.NextHandleFunction {
  const updateApiReference = updaterOf(root, {
    script: 'build:api',
    input: 'dist/lib',
    output: 'docs/api/index.md',
  });

  async function loadPage(name: string): Promise<string | undefined> {
    if (name.startsWith('api/')) await updateApiReference();
    return renderPage(join(root, 'docs'), name);
  }

  return (request, response, next) => {
    const path = pathOf(request).replace(/\/$/, '/index.html');
    const name = /^\/docs\/((api\/)?[\w.-]+)\.html$/.exec(path)?.[1];
    if (!name) return next();
    loadPage(name).then((html) => {
      response.writeHead(html ? 200 : 404, { 'Content-Type': 'text/html' });
      response.end(html ?? 'The manual has no such page.');
    }, next);
  };
}

function serveDownloads(root: string): Connect.NextHandleFunction {
  const updateDownloads = updaterOf(root, {
    script: 'build:downloads',
    input: 'engine',
    output: `dist/site/${DOWNLOADS.singleFile}`,
  });
  return (request, response, next) => {
    const file = Object.values(DOWNLOADS).find((each) => pathOf(request) === `/${each}`);
    if (!file) return next();
    updateDownloads()
      .then(() => response.end(readFileSync(join(root, 'dist/site', file))))
      .catch(next);
  };
}

/**
 * Serves a simple HTML version of each page of the manual, and the downloads. `npm start` does not
 * build the site, so without this plugin the arena's links to them would be broken.
 */
export const manualPreviewPlugin = (): Plugin => ({
  name: 'manual-preview',
  configureServer({ middlewares, config }) {
    middlewares.use(addMissingSlash);
    middlewares.use(servePages(config.root));
    middlewares.use(serveDownloads(config.root));
  },
  configurePreviewServer({ middlewares }) {
    middlewares.use(addMissingSlash);
  },
});
