/** `npm run engines`: checks that a battle goes the same way in Node, Chromium and Firefox. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { chromiumHost, firefoxHost } from '../bench/hosts/browser.js';
import { nodeHost } from '../bench/hosts/node.js';
import { playAround, save, SMALL, visit } from '../browser/arena-driver.js';
import { launch } from '../support/browser.js';
import { serve } from '../support/serve.js';

const hosts = [nodeHost(), chromiumHost(), firefoxHost()];

async function compare(label: string, name: string, argument: unknown) {
  const results = new Set<string>();
  for (const host of hosts) {
    const call = { module: 'arena', name, contestant: 'knell', argument };
    const result = JSON.stringify(await host.run(call));
    console.log(`${label}, ${host.name}: ${result}`);
    results.add(result);
  }
  if (results.size > 1 || [...results].join().includes('divergence')) process.exitCode = 1;
}

/** Plays the built page in Chromium with keys and mouse, and saves the battle. */
async function playAndSave() {
  const outDir = mkdtempSync(join(tmpdir(), 'knell-'));
  await build({ logLevel: 'error', build: { outDir, sourcemap: false } });
  const site = await serve(outDir);
  const browser = await launch();
  try {
    const page = await visit(await browser.newPage(SMALL), `${site.url}?characters=500`);
    await playAround(page);
    return await save(page);
  } finally {
    await browser.close();
    await site.close();
    rmSync(outDir, { recursive: true });
  }
}

for (const seed of [1, 7, 0xffff_ffff]) await compare(`Seed ${seed}`, 'history', seed);
await compare('Saved in Chromium', 'playback', await playAndSave());
console.log(process.exitCode ? 'The engines differ.' : 'The engines agree.');
