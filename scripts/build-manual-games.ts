/** Adds the manual's playable games to the site. It runs after VitePress, which empties the folder. */
import { build } from 'vite';
import { GAMES } from './manual-games.js';

await build({
  configFile: 'vite.config.ts',
  root: 'docs',
  logLevel: 'warn',
  build: {
    outDir: '../dist/site/docs',
    emptyOutDir: false,
    assetsDir: 'games',
    license: { fileName: 'games/licenses.txt' },
    // Phaser is one module of this size.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      input: Object.keys(GAMES).map((folder) => `docs/${folder}/play.html`),
      // The overlay needs only the positions to name the line that leaks.
      output: { sourcemapExcludeSources: true },
    },
  },
});
