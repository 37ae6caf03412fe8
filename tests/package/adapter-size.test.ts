import { gzipSync } from 'node:zlib';
import { build, type Plugin } from 'esbuild';
import { expect, test } from 'vitest';

/** Just above today's size. */
const SIZE_BUDGET = 5000;

/** The game is bundled from the source, where the list of adapters is a file of its own. */
const GAME = `
  import { EventBus } from './engine/index.ts';
  import { own } from './engine/time/index.ts';
  own(new EventBus().bag(), globalThis.tween);
`;

const noAdapters: Plugin = {
  name: 'no-adapters',
  setup: ({ onLoad }) =>
    onLoad({ filter: /adapters[\\/]index\.ts$/ }, () => ({
      contents: 'export const BUILT_IN_ADAPTERS = [];',
    })),
};

async function sizeOfGame(plugins: Plugin[]): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: GAME, resolveDir: '.' },
    bundle: true,
    minify: true,
    // The library's build does this too.
    mangleProps: /^_/,
    format: 'esm',
    target: 'es2022',
    write: false,
    plugins,
  });
  return gzipSync(outputFiles[0]!.contents, { level: 9 }).length;
}

test(`the adapters add at most ${SIZE_BUDGET} bytes to a game, minified and gzipped`, async () => {
  const bytes = (await sizeOfGame([])) - (await sizeOfGame([noAdapters]));
  console.log(`The adapters add ${bytes} bytes, minified and gzipped.`);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(SIZE_BUDGET);
});
