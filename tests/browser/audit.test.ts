import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Audit } from 'knell/audit';
import { afterAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { shell, tool, writeFiles } from '../support/shell.js';
import { serveViteProject } from '../support/vite-project.js';

declare const handle: Audit;

// Vite drops the types and the blank lines, so a line of the served script is not its source line.
const PIXI_GAME = `
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { audit } from 'knell/audit';
import { mountOverlay } from 'knell/overlay';
import { Profiler } from 'knell/profiler';
import { Application, Container } from 'pixi.js';

interface Layout {
  layout(): void;
}

const app = new Application();
await app.init({ width: 64, height: 64 });
if (import.meta.env.DEV) window.handle = audit(app, { gsap });
if (import.meta.env.DEV) mountOverlay(new Profiler(new EventBus()));

class Enemy extends Container implements Layout {
  constructor() {
    super();
    gsap.to(this, { alpha: 0, duration: 600 }); // planted
    app.renderer.on('resize', this.layout, this); // planted
    window.addEventListener('keydown', () => this.layout()); // planted
    setTimeout(() => this.layout(), 50); // planted
  }

  layout(): void {
    this.visible = true;
  }
}

app.stage.addChild(new Enemy()).destroy();
app.renderer.resize(32, 32);
window.dispatchEvent(new Event('keydown'));
`;

const PHASER_GAME = `
import { audit } from 'knell/audit';
import Phaser from 'phaser';

interface Started {
  starts: number;
}

class Level extends Phaser.Scene implements Started {
  starts = 0;

  create(): void {
    const label = this.add.text(0, 0, 'Score').setInteractive();
    this.tweens.add({ targets: this.add.sprite(0, 0, '__DEFAULT'), x: 9, repeat: -1 });
    this.scale.on('resize', () => {}); // planted
    this.time.delayedCall(1, () => label.setAlpha(0.5)); // planted
    label.destroy();
    if (++this.starts < 5) this.time.delayedCall(20, () => this.scene.restart());
  }
}

const game = new Phaser.Game({ width: 64, height: 64, scene: Level, banner: false });
window.handle = audit(game);
`;

const GAMES = { pixi: PIXI_GAME, phaser: PHASER_GAME };

const pageFor = (name: string) =>
  `<link rel="icon" href="data:,"><script type="module" src="/src/${name}.ts"></script>`;
const files = {
  'index.html': pageFor('pixi'),
  'phaser.html': pageFor('phaser'),
  'src/pixi.ts': PIXI_GAME,
  'src/phaser.ts': PHASER_GAME,
};
const { root, url, close } = await serveViteProject(['gsap', 'phaser', 'pixi.js'], (folder) =>
  writeFiles(folder, files),
);
afterAll(close);
const newPage = useBrowser();

const plantedLines = (name: keyof typeof GAMES): string[] =>
  GAMES[name]
    .split('\n')
    .flatMap((line, index) => (line.endsWith('// planted') ? `${name}.ts:${index + 1}` : []));

/** Maps the frame of a printed stack with the script's source map, as a browser's console does. */
async function lineOfLink(stack: string): Promise<string> {
  const [, script, line, column] = /(http:\S+):(\d+):(\d+)\)?$/.exec(stack)!;
  const code = await (await fetch(script!)).text();
  const map = new TraceMap(atob(/sourceMappingURL=data:\S+;base64,(\S+)/.exec(code)![1]!));
  const found = originalPositionFor(map, { line: Number(line), column: Number(column) - 1 });
  return `${found.source}:${found.line}`;
}

test.each([
  ['pixi', ''],
  ['phaser', 'phaser.html'],
] as const)(
  "under Vite's development server, each finding in %s has the user's line",
  async (name, path) => {
    const page = await newPage();
    const stacks: Promise<string>[] = [];
    page.on('console', (message) => {
      if (!message.text().includes('Knell audit')) return;
      stacks.push(message.args()[2]!.evaluate((error: Error) => error.stack!));
    });
    await page.goto(url + path);
    const expected = plantedLines(name).sort();
    await expect.poll(() => stacks.length).toBe(expected.length);
    const findings = await page.evaluate(() => handle.findings);
    expect(findings.map(({ site }) => /[^/]+(?=:\d+$)/.exec(site)![0]).sort()).toEqual(expected);
    const links = await Promise.all((await Promise.all(stacks)).map(lineOfLink));
    expect(links.sort()).toEqual(expected);
  },
);

test('the overlay shows each finding with its line and its remedy', async () => {
  const page = await newPage();
  await page.goto(url);
  await page.getByText('4 findings').waitFor();
  const text = await page.locator('.finding', { hasText: 'timeout' }).innerText();
  expect(text).toContain('This timeout ran for a destroyed Enemy.');
  expect(text).toContain(plantedLines('pixi')[3]);
  expect(text).toContain('clearTimeout(id)');
});

test('a production build has none of an audit that import.meta.env.DEV guards', () => {
  shell(`${tool('vite/bin/vite.js')} build`, root);
  const assets = join(root, 'dist/assets');
  const code = readdirSync(assets)
    .map((file) => readFileSync(join(assets, file), 'utf8'))
    .join('');
  expect(code).toContain('keydown');
  expect(readFileSync('dist/lib/tools/audit/index.js', 'utf8')).toContain('Knell audit');
  expect(code.match(/Knell|sourceMappingURL|off stage/g)).toBeNull();
});
