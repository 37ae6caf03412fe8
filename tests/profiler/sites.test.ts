import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { EventBus } from 'knell';
import { Profiler, sourceOf } from 'knell/profiler';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { toy } from '../bindings/extend-toy.js';
import { connected, ToyTween } from '../inspector/toy-stage.js';
import { Ping } from '../support/fixtures.js';
import STACKS from './stacks.json' with { type: 'json' };

afterEach(() => void vi.unstubAllGlobals());

// The stacks are those that tests/browser/sites-page.js made in each engine.
test.each(STACKS)("in $engine, the site of $call is the user's line", ({ stack, site }) => {
  const bus = new EventBus();
  const profiler = new Profiler(bus, { captureSites: true });
  const prepare = vi.spyOn(Error, 'prepareStackTrace').mockReturnValue(stack);
  bus.bag({ destroyed: true }).on(Ping, () => {});
  prepare.mockRestore();
  expect([profiler.leaks()[0]!.site, site]).toEqual([site, expect.stringMatching(/^ErrorPanel@/)]);
});

/** A source map. The first generated line maps to 10:5 up to column 13, and to 20:5 after that. */
const MAP = JSON.stringify({ version: 3, sources: ['../src/ghost.ts'], mappings: 'AASI,aAUA' });
const script = (link: string) => `function(){}(bag)\n//# sourceMappingURL=${link}\n`;

type Reply = string | { status?: number; headers: Record<string, string> };

/** Serves some files. The last server to be started is the page's own. */
async function serve(files: Record<string, Reply>) {
  const asked: string[] = [];
  const server = createServer(({ url }, response) => {
    const path = decodeURIComponent(url!);
    const reply = files[path] ?? { status: 404, headers: {} };
    asked.push(path);
    if (typeof reply === 'string') response.end(reply);
    else response.writeHead(reply.status ?? 200, reply.headers).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  vi.stubGlobal('location', { origin });
  return { origin, asked };
}

test("a site in any engine's form leads to the source, and each file is fetched once", async () => {
  const { origin, asked } = await serve({ '/@(a)/b.js': script('b.map'), '/@(a)/b.map': MAP });
  const at = `${origin}/@(a)/b.js:1:3`;
  const sites = [at, `e.haunt (${at})`, `new e (${at})`, `async ${at}`, `haunt@${at}`, `@${at}`];
  expect(await Promise.all(sites.map(sourceOf))).toEqual(
    sites.map(() => `${origin}/src/ghost.ts:10:5`),
  );
  expect(asked).toEqual(['/@(a)/b.js', '/@(a)/b.map']);
});

test("in a bundle, sourceOf finds the user's frame among those of a followed tween", async () => {
  const sources = ['../node_modules/knell/index.js', '../node_modules/gsap/core.js', '../src/a.ts'];
  const map = JSON.stringify({ version: 3, sources, mappings: 'AAAA,UCAA,UCAA' });
  const { origin } = await serve({ '/js/b.js': script('b.map'), '/js/b.map': map });
  const stack = ['Error', ...[1, 11, 21].map((column) => `  at f (${origin}/js/b.js:1:${column})`)];
  const { bus, bullet } = connected();
  const profiler = new Profiler(bus, { captureSites: true });
  const tween = new ToyTween();
  const prepare = vi.spyOn(Error, 'prepareStackTrace').mockReturnValue(stack.join('\n'));
  toy.follow(tween, [Object.assign(bullet, { isDestroyed: true })], tween);
  prepare.mockRestore();
  expect(await sourceOf(profiler.leaks()[0]!.site!)).toBe(`${origin}/src/a.ts:1:1`);
});

test('a map may be inline, named by a header, or made of sections', async () => {
  const sections = [{ offset: { line: 0, column: 0 }, map: JSON.parse(MAP) }];
  const { origin } = await serve({
    '/js/inline.js': script('old.map') + script(`data:application/json;base64,${btoa(MAP)}`),
    '/js/header.js': { headers: { SourceMap: 'plain.map' } },
    '/js/plain.map': MAP,
    '/js/sections.js': script('sections.map'),
    '/js/sections.map': JSON.stringify({ version: 3, sections }),
  });
  for (const name of ['inline', 'header', 'sections']) {
    expect(await sourceOf(`${origin}/js/${name}.js:1:3`)).toBe(`${origin}/src/ghost.ts:10:5`);
  }
});

test("the call of a function that a minifier has moved leads to the caller's line", async () => {
  const { origin } = await serve({ '/moved.js': script('moved.map'), '/moved.map': MAP });
  expect(await sourceOf(`${origin}/moved.js:1:13`)).toBe(`${origin}/src/ghost.ts:20:5`);
});

test('with no map, a broken one, or no position in it, the site comes back as it was', async () => {
  const { origin, asked } = await serve({
    '/bare.js': 'a()',
    '/lost.js': script('lost.map'),
    '/broken.js': script('broken.map'),
    '/broken.map': '<!doctype html>',
    '/short.js': script('short.map'),
    '/short.map': MAP,
  });
  const names = ['bare', 'lost', 'broken', 'broken', 'short', 'missing'];
  const sites = [
    ...names.map((name) => `f (${origin}/${name}.js:9:1)`),
    'f (<anonymous>)',
    'eval@[native code]',
  ];
  expect(await Promise.all(sites.map(sourceOf))).toEqual(sites);
  expect(asked.filter((path) => path === '/broken.js')).toHaveLength(1);
});

test('nothing is fetched from another origin, nor outside a page', async () => {
  const other = await serve({ '/a.js': script('a.map'), '/a.map': MAP });
  const { origin } = await serve({ '/own.js': script(`${other.origin}/a.map`) });
  const sites = [`${other.origin}/a.js:1:1`, `${origin}/own.js:1:1`];
  expect(await Promise.all(sites.map(sourceOf))).toEqual(sites);
  vi.unstubAllGlobals();
  expect(await sourceOf(`${other.origin}/a.js?node:1:1`)).toBe(`${other.origin}/a.js?node:1:1`);
  expect(other.asked).toEqual([]);
});

test('a site that is missing is refused, with a hint', async () => {
  await expect(sourceOf(undefined as never)).rejects.toThrow('turn on captureSites');
});
