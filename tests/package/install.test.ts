import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/entry-points.js';
import { useBrowser } from '../support/browser.js';
import { EXAMPLES, linksIn, PAGES } from '../support/examples.js';
import { serve } from '../support/serve.js';
import { shell, tool, writeFiles } from '../support/shell.js';
import { install, TARBALL, VERSION } from '../support/tarball.js';

const root = mkdtempSync(join(tmpdir(), 'knell-'));
const app = join(root, 'app');
const installed = join(app, 'node_modules/knell');
const readInstalled = (file: string) => readFileSync(join(installed, file), 'utf8');
/** It uses `knell` and `knell/time`, and no other package. */
const example = EXAMPLES.find(({ file }) => file === 'time-1.ts')!;
const newPage = useBrowser();
const BINDINGS = ENTRY_POINTS.filter(({ folder }) => folder.startsWith('bindings/'));
const PEERLESS = ENTRY_POINTS.filter((entry) => !BINDINGS.includes(entry));

/** Installs into an empty project, and returns what the manual's example prints there. */
function installAndRun(folder: string, source: string): string {
  const { code } = transformSync(example.code, { loader: 'ts' });
  writeFiles(folder, { 'package.json': { type: 'module' }, 'example.js': code });
  install(folder, source);
  return shell('node --disallow-code-generation-from-strings example.js', folder);
}

let printed: string;
beforeAll(() => {
  printed = installAndRun(app, TARBALL);
});
afterAll(() => rmSync(root, { recursive: true }));

test("the tarball runs the manual's example in Node, and brings in nothing else", () => {
  expect([printed, example.prints.length > 0]).toEqual([example.prints, true]);
  expect(readdirSync(join(app, 'node_modules')).filter((name) => name[0] !== '.')).toEqual([
    'knell',
  ]);
});

test('installing it prints no warning, as it has no script that runs on install', () => {
  const folder = join(root, 'quiet');
  writeFiles(folder, { 'package.json': {} });
  const output = shell(
    `npm install --no-audit --no-fund --loglevel warn "${TARBALL}" 2>&1`,
    folder,
  );
  expect(output.trim()).toMatch(/^added 1 package.*$/);
});

test('every entry point but that for React loads in Node with no other package', () => {
  const names = ENTRY_POINTS.map(({ name }) => name).filter((name) => name !== 'knell/react');
  writeFiles(app, {
    'load.js': `for (const name of ${JSON.stringify(names)})
      if (Object.keys(await import(name)).length > 0) console.log(name);`,
  });
  const loaded = shell('node --disallow-code-generation-from-strings load.js', app);
  expect(loaded.trim().split('\n')).toEqual(names);
});

test('it holds only the built library, the README, the manual, the changelog and the licences', () => {
  const files = readdirSync(installed, { recursive: true, withFileTypes: true }).filter(
    (file) => file.isFile() && !file.parentPath.startsWith(join(installed, 'docs')),
  );
  const others = files.filter((file) => !/\.(js|js\.map|d\.ts)$/.test(file.name));
  expect(others.map(({ name }) => name).sort()).toEqual([
    'CHANGELOG.md',
    'LICENSE',
    'README.md',
    'THIRD-PARTY-LICENSES.txt',
    'llms.txt',
    'package.json',
  ]);
  expect(readdirSync(join(installed, 'dist'))).toEqual(['lib']);
  expect(existsSync(join(installed, 'docs/.vitepress'))).toBe(false);
});

test('every link in the installed README and manual leads to a file in the package', () => {
  // `docs/index.md` only includes the README in the site, so the package leaves it out.
  const pages = PAGES.filter((page) => page !== 'docs/index.md').map((page) =>
    join(installed, page),
  );
  const targets = pages.flatMap((page) => linksIn(page).map((link) => join(dirname(page), link)));
  expect(targets).toContain(join(installed, 'docs/guide.md'));
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test("require('knell/package.json') gives the manifest", () => {
  expect(shell(`node -p "require('knell/package.json').version"`, app)).toBe(`${VERSION}\n`);
});

test.each(['README.md', 'index.html'])('the install command in %s names this version', (file) => {
  expect(readFileSync(file, 'utf8')).toContain(`npm install ./knell-${VERSION}.tgz`);
});

test('no page names the tarball of another version', () => {
  const names = ['index.html', ...PAGES].flatMap(
    (page) => readFileSync(page, 'utf8').match(/knell-[\d.]+tgz/g) ?? [],
  );
  expect(new Set(names)).toEqual(new Set([`knell-${VERSION}.tgz`]));
});

test('the changelog begins with this version', () => {
  expect(/^## (.+)/m.exec(readInstalled('CHANGELOG.md'))?.[1]).toBe(VERSION);
});

test('"API reference" in reference.md leads to a page for each entry point', () => {
  const [, index] = /\[API reference\]\((.+?)\)/.exec(readInstalled('docs/reference.md'))!;
  const folder = join('docs', dirname(index!));
  const titles = linksIn(join(installed, 'docs', index!)).map(
    (page) => readInstalled(join(folder, page)).split('\n')[0],
  );
  expect(new Set(titles)).toEqual(new Set(ENTRY_POINTS.map(({ name }) => `# ${name}`)));
});

test('each link within the API reference leads to an anchor that any Markdown viewer has', () => {
  const pages = readdirSync(join(installed, 'docs/api'));
  const find = (page: string, pattern: RegExp) => [
    ...readInstalled(`docs/api/${page}`).matchAll(pattern),
  ];
  const anchors = pages.flatMap((page) =>
    find(page, /<a id="(.+?)">/g).map(([, id]) => `${page}#${id}`),
  );
  const links = pages.flatMap((page) =>
    find(page, /\]\(([\w.]*)#(.+?)\)/g).map(([, to, id]) => `${to || page}#${id}`),
  );
  expect(links).toContain('knell.md#api-eventbus');
  expect(links.filter((link) => !anchors.includes(link))).toEqual([]);
});

test('llms.txt links to each page of the package, and to nothing else', () => {
  const pages = readdirSync(installed, { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll('\\', '/'))
    // The list in llms.txt takes the place of the API reference's index.
    .filter((file) => file.endsWith('.md') && file !== 'docs/api/index.md');
  expect(linksIn(join(installed, 'llms.txt')).sort()).toEqual(pages.sort());
});

test('it installs from a git URL', () => {
  const repository = join(root, 'repository');
  for (const name of [
    'engine',
    'scripts',
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    '.gitignore',
  ]) {
    cpSync(name, join(repository, name), { recursive: true });
  }
  const git = 'git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false';
  shell(`${git} init -q && ${git} add . && ${git} commit -qm test`, repository);
  expect(installAndRun(join(root, 'from-git'), `git+${pathToFileURL(repository).href}`)).toBe(
    example.prints,
  );
});

test('publint and Are the Types Wrong pass', () => {
  expect(shell(`npx publint run --strict "${TARBALL}"`)).toContain('All good');
  // The package is ESM only, on purpose.
  expect(() => shell(`npx attw "${TARBALL}" --ignore-rules cjs-resolves-to-esm`)).not.toThrow();
});

const PROJECTS = {
  browser: { lib: ['es2022', 'dom'], types: [], module: 'esnext', moduleResolution: 'bundler' },
  node: {
    lib: ['es2022'],
    types: ['node'],
    module: 'nodenext',
    typeRoots: [resolve('node_modules/@types')],
  },
};

test.each([
  ['typescript', 'browser'],
  ['typescript', 'node'],
  ['typescript-5.4', 'browser'],
  ['typescript-5.4', 'node'],
] as const)('the declarations compile with %s in a %s project', (compiler, project) => {
  writeFiles(app, {
    'example.ts': example.code,
    'entries.ts': `
      import { EventBus, GameEvent, Tick } from 'knell';
      ${PEERLESS.map(({ name }, at) => `export * as entry${at} from '${name}';`).join('\n')}
      new EventBus().bag().add(new EventBus().on(Tick, () => {})).signal.throwIfAborted();
      // @ts-expect-error
      new EventBus().emit(Tick);
      export class Slow extends GameEvent('Slow', Tick) {}`,
    'tsconfig.json': {
      compilerOptions: {
        ...PROJECTS[project],
        target: 'es2022',
        strict: true,
        skipLibCheck: false,
        declaration: true,
        outDir: 'out',
      },
      files: ['example.ts', 'entries.ts'],
    },
  });
  expect(shell(`${tool(`${compiler}/bin/tsc`)} -p .`, app)).toBe('');
});

test('every entry point compiles under "moduleResolution": "node"', () => {
  writeFiles(app, {
    'all.ts': ENTRY_POINTS.map(({ name }, at) => `export * as entry${at} from '${name}';`).join(
      '\n',
    ),
    'example.ts': example.code,
    'tsconfig.json': {
      compilerOptions: {
        ...PROJECTS.browser,
        moduleResolution: 'node',
        target: 'es2022',
        strict: true,
        noEmit: true,
        // The declarations of the bindings import engines that this project does not have.
        skipLibCheck: true,
      },
      files: ['all.ts', 'example.ts'],
    },
  });
  // The latest TypeScript no longer has this setting.
  expect(shell(`${tool('typescript-5.4/bin/tsc')} -p .`, app)).toBe('');
});

test.each(['typescript', 'typescript-5.4'])(
  'the types of data events, scripts and released programs hold with %s',
  (compiler) => {
    const files = ['data-events.ts', 'time.ts', 'released.ts'];
    for (const file of files) cpSync(join('tests/types', file), join(app, file));
    const strict = { strict: true, declaration: true, target: 'es2022', outDir: 'out' };
    writeFiles(app, {
      'tsconfig.json': { compilerOptions: { ...PROJECTS.browser, ...strict }, files },
    });
    expect(shell(`${tool(`${compiler}/bin/tsc`)} -p .`, app)).toBe('');
  },
);

test.each([
  'new EventBus().bag({}).onSelf(Tick, () => {});',
  'new SubscriptionTable<object>().onSelf(Tick, () => {});',
])("the compiler's error for %s says that the event has no target", (line) => {
  writeFiles(app, {
    'wrong.ts': `import { EventBus, SubscriptionTable, Tick } from 'knell'; ${line}`,
    'tsconfig.json': {
      compilerOptions: { ...PROJECTS.browser, strict: true, noEmit: true },
      files: ['wrong.ts'],
    },
  });
  expect(() => shell(`${tool('typescript/bin/tsc')} -p .`, app)).toThrow(
    'thisEventHasNoTargetField',
  );
});

test("minified, under script-src 'self' and without Symbol.dispose, it runs in a page and a worker", async () => {
  const site = join(app, 'site');
  cpSync('tests/package/site', site, { recursive: true });
  await build({ root: site, configFile: false, logLevel: 'warn' });
  const server = await serve(join(site, 'dist'), '/', {
    'Content-Security-Policy': "script-src 'self'",
  });
  onTestFinished(server.close);
  const page = await newPage();
  await page.goto(server.url);
  const result = {
    heard: ['won', 'lost'],
    profiled: ['Lost', 'Won'],
    left: 0,
    minified: true,
    evalWorks: false,
  };
  expect(JSON.parse((await page.textContent('output'))!)).toEqual([result, result]);
});

test("it ships uPlot's licence, as the overlay has that built in", () => {
  const licences = readInstalled('dist/lib/THIRD-PARTY-LICENSES.txt');
  expect(licences).toContain(readFileSync('node_modules/uplot/LICENSE', 'utf8').trim());
});

test.each([
  ['with no other package', 2],
  ["beside a program's own uPlot", 3],
])('the overlay draws its charts %s', async (_, charts) => {
  const site = join(app, `overlay-${charts}`);
  const own = `import uPlot from 'uplot';
    new uPlot({ width: 99, height: 99, series: [{}] }, [[]], document.body);`;
  writeFiles(site, {
    'index.html': '<link rel=icon href=data:,><body><script type=module src=page.js></script>',
    'page.js': `import { EventBus } from 'knell';
      import { mountOverlay } from 'knell/overlay';
      import { Profiler } from 'knell/profiler';
      ${charts > 2 ? own : ''}
      const profiler = new Profiler(new EventBus());
      profiler.endFrame();
      mountOverlay(profiler);`,
  });
  if (charts > 2)
    cpSync('node_modules/uplot', join(site, 'node_modules/uplot'), { recursive: true });
  await build({ root: site, configFile: false, logLevel: 'warn' });
  const server = await serve(join(site, 'dist'));
  onTestFinished(server.close);
  const page = await newPage();
  await page.goto(server.url);
  await page.getByText('Mean of 1 frame').waitFor();
  expect(await page.locator('canvas').count()).toBe(charts);
});
