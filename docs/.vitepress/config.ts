import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitepress';
import { apiPageOf, summarizeEntryPoints } from '../../scripts/entry-point-summaries.js';
import { readContents } from '../../scripts/manual-contents.js';
import { embedGames } from '../../scripts/manual-games.js';
import { withSiteLinks } from '../../scripts/manual-links.js';
import { SEARCH_OPTIONS } from './search.js';

/** The icon is inline, because the pages are at two depths and no relative path fits both. */
const ICON = `data:image/svg+xml,${encodeURIComponent(readFileSync('public/bell.svg', 'utf8'))}`;

/** The manual as part of the arena's site, with the README for its first page. */
export default defineConfig({
  title: 'Knell',
  description: 'An event bus for browser games.',
  // Relative, so that the site works from any sub-path.
  base: './',
  outDir: '../dist/site/docs',
  cacheDir: '../dist/vitepress',
  head: [['link', { rel: 'icon', href: ICON }]],
  markdown: {
    config(markdown) {
      embedGames(markdown);
      markdown.core.ruler.before('block', 'site-links', (state) => {
        state.src = withSiteLinks(state.src);
      });
    },
  },
  transformPageData({ relativePath, frontmatter }) {
    if (relativePath.startsWith('api/'))
      Object.assign(frontmatter, { outline: [2, 4], pageClass: 'api-reference' });
  },
  themeConfig: {
    search: { provider: 'local', options: SEARCH_OPTIONS },
    outline: [2, 3],
    nav: [{ text: 'Play the arena', link: '/../index.html', target: '_self', noIcon: true }],
    sidebar: [
      { text: 'Overview', link: '/' },
      ...readContents().map(({ group, pages }) => ({
        text: group,
        items: pages.map(({ name, title }) => ({ text: title, link: `/${name}` })),
      })),
      {
        text: 'API reference',
        link: '/api/',
        items: summarizeEntryPoints().map(({ name }) => ({
          text: name,
          link: `/api/${apiPageOf(name)}`,
        })),
      },
    ],
  },
});
