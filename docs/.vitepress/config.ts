import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitepress';
import { ENTRY_POINTS } from '../../scripts/entry-points.js';
import { embedGames } from '../../scripts/manual-games.js';
import { withSiteLinks } from '../../scripts/manual-links.js';

/** The icon is inline, because the pages are at two depths and no relative path fits both. */
const ICON = `data:image/svg+xml,${encodeURIComponent(readFileSync('public/bell.svg', 'utf8'))}`;

const pages = (links: Record<string, string>): { text: string; link: string }[] =>
  Object.entries(links).map(([link, text]) => ({ text, link: `/${link}` }));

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
  themeConfig: {
    search: { provider: 'local' },
    outline: [2, 3],
    nav: [{ text: 'Play the arena', link: '/../index.html', target: '_self', noIcon: true }],
    sidebar: [
      {
        text: 'Learn',
        items: pages({
          '': 'Install',
          tutorial: 'Tutorial',
          guide: 'Guide',
          time: 'Timers and scripts',
          engines: 'Engines and React',
          frameworks: 'Vue and Jest',
          'phaser-game': 'A Phaser game',
          recipes: 'Recipes',
          migrating: 'Migrating',
        }),
      },
      {
        text: 'Tools',
        items: pages({
          inspecting: 'Inspecting',
          profiling: 'Profiling',
          testing: 'Testing',
          recordings: 'Recordings',
          bridge: 'The bridge',
        }),
      },
      {
        text: 'Look up',
        items: pages({
          reference: 'Rules and limits',
          performance: 'Performance',
          arena: 'The arena',
          architecture: 'Architecture',
        }),
      },
      {
        text: 'API reference',
        items: ENTRY_POINTS.map(({ name }) => ({
          text: name,
          link: `/api/${name.replace('/', '.')}`,
        })),
      },
    ],
  },
});
