import { defineConfig } from 'vitepress';
import { embedGames } from '../../scripts/manual-games.js';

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
  head: [['link', { rel: 'icon', href: '../bell.svg' }]],
  markdown: {
    // The README's links start from the folder above.
    config(markdown) {
      embedGames(markdown);
      markdown.core.ruler.before('block', 'readme-links', (state) => {
        state.src = state.src.replaceAll('](docs/', '](');
      });
    },
  },
  themeConfig: {
    search: { provider: 'local' },
    outline: [2, 3],
    nav: [{ text: 'Play the arena', link: '../index.html', target: '_self', noIcon: true }],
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
          reference: 'Reference',
          performance: 'Performance',
          arena: 'The arena',
          architecture: 'Architecture',
        }),
      },
    ],
  },
});
