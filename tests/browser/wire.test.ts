import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { build } from 'esbuild';
import type { Page } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { useBrowser } from '../support/browser.js';
import type { Fixture } from './wire-page.js';

declare const fixture: Fixture;

const newPage = useBrowser();
const { outputFiles } = await build({
  entryPoints: ['tests/browser/wire-page.ts'],
  bundle: true,
  minify: true,
  write: false,
  logLevel: 'error',
  // Without the project's path aliases, `knell` resolves to the built package.
  tsconfigRaw: {},
});

/** The policy forbids eval. */
const server = createServer(({ url }, response) => {
  const isScript = url === '/a.js';
  response.writeHead(200, {
    'Content-Type': isScript ? 'text/javascript' : 'text/html',
    'Content-Security-Policy': "default-src 'self'",
  });
  response.end(isScript ? outputFiles[0]!.text : '<script src=a.js></script>');
});
/** It passes each message to every other client, and knows nothing of Knell. */
const relay = new WebSocketServer({ server }).on('connection', (socket) => {
  socket.on('message', (data: Buffer) => {
    for (const other of relay.clients) if (other !== socket) other.send(String(data));
  });
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => void server.close().closeAllConnections());

async function open(page?: Page) {
  page ??= await newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  return page;
}

const read = (page: Page, list: 'notes' | 'replies' | 'errors') => () =>
  page.evaluate((name) => fixture[name], list);

test.each(['Worker', 'MessageChannel'])(
  'events sent over a %s before the worker is ready arrive, with nested references',
  async (kind) => {
    const page = await open();
    await page.evaluate(async (isChannel) => {
      const worker = new Worker('a.js');
      const { port1, port2 } = new MessageChannel();
      fixture.open(isChannel ? port1 : worker);
      fixture.bus.emit(new fixture.Spawn({ id: 7 }));
      fixture.say({ deep: [fixture.units.get(7)] }, [-0, NaN, 3n]);
      await Promise.resolve();
      worker.postMessage('go', isChannel ? [port2] : []);
    }, kind === 'MessageChannel');
    await expect.poll(read(page, 'replies')).toEqual(['my own unit 7', [-0, NaN, 3n]]);
    expect(await page.evaluate(() => [fixture.notes.length, fixture.errors])).toEqual([2, []]);
  },
);

test('a worker that is terminated in mid-stream is reported', async () => {
  const page = await newPage();
  await page.clock.install();
  await open(page);
  const worker = await page.evaluateHandle(() => {
    const made = new Worker('a.js');
    fixture.open(made);
    made.postMessage('go');
    fixture.say(1);
    return made;
  });
  await expect.poll(read(page, 'replies')).toEqual([1]);
  await worker.evaluate((made) => {
    made.terminate();
    fixture.errors.length = 0;
    fixture.say(2);
  });
  await page.clock.runFor(15_000);
  await expect.poll(read(page, 'errors')).toEqual([expect.stringContaining('no answer')]);
});

test('a worker that does not load is reported, with what waited for it', async () => {
  const page = await open();
  await page.evaluate(() => {
    // The server answers with a page, which is no script.
    fixture.open(new Worker('missing.js', { type: 'module' }));
    fixture.say(1);
  });
  await expect
    .poll(read(page, 'errors'))
    .toContainEqual(expect.stringContaining('1 event unsent: the worker did not load'));
});

test('a bridge in an AudioWorklet carries typed arrays, reopens, and reports errors', async () => {
  const page = await open();
  await page.evaluate(async () => {
    const context = new AudioContext();
    await context.audioWorklet.addModule('a.js');
    const node = new AudioWorkletNode(context, 'echo');
    Object.assign(globalThis, { node });
    fixture.open(node.port);
    fixture.say(new Float32Array([0.5, -1]), 'reopen', 'fail');
  });
  await expect.poll(read(page, 'replies')).toContain('fail');
  await page.evaluate(() => fixture.say('errors'));
  await expect
    .poll(read(page, 'notes'))
    .toContainEqual(expect.arrayContaining([expect.stringContaining('an instance of Date')]));
  const first = await page.evaluate(() => [...(fixture.replies[0] as Float32Array)]);
  expect([first, await read(page, 'errors')()]).toEqual([[0.5, -1], []]);
});

test('three tabs on one channel each receive every event once, and go on when one closes', async () => {
  const first = await open();
  const tabs = [first];
  for (let count = 0; count < 2; count++) {
    const opened = first.waitForEvent('popup');
    await first.evaluate(() => void window.open('/', '_blank', 'noopener'));
    tabs.push(await opened);
  }
  // A tab's channel joins in its own time. It has done so once it receives a message.
  await Promise.all(
    tabs.map(async (tab) => {
      await tab.waitForURL('http://127.0.0.1:*/');
      await tab.evaluate(async () => {
        const channel = new BroadcastChannel('k');
        fixture.open(channel);
        await new Promise((resolve) => channel.addEventListener('message', resolve));
      });
    }),
  );
  for (const [index, tab] of tabs.entries()) {
    await tab.evaluate((body) => fixture.say(body), index);
    for (const each of tabs) await expect.poll(read(each, 'notes')).toContain(index);
  }
  await tabs.pop()!.close();
  await first.evaluate(() => fixture.say('last'));
  for (const tab of tabs) {
    await expect.poll(read(tab, 'notes')).toEqual([0, 1, 2, 'last']);
    expect(await read(tab, 'errors')()).toEqual([]);
  }
});

test('events cross WebSockets, and a cut connection is reported', async () => {
  const pages = [await open(), await open()] as const;
  for (const [index, page] of pages.entries()) {
    await page.evaluate((body) => {
      fixture.open(new WebSocket(`ws://${location.host}`));
      fixture.say(body);
    }, index);
  }
  await expect.poll(read(pages[0], 'notes')).toEqual([0, 1]);
  await expect.poll(read(pages[1], 'notes')).toEqual([1, 0]);
  for (const socket of relay.clients) socket.terminate();
  await expect.poll(read(pages[0], 'errors')).toContainEqual(expect.stringContaining('code 1006'));
});

test('the file of format 1 plays the same in a minified page, from UTF-16 bytes', async () => {
  const bytes = Buffer.from(readFileSync('tests/wire/toy-v1.jsonl', 'utf8'), 'utf16le');
  const page = await open();
  const outcome = await page.evaluate(
    async (numbers) => {
      const { bus, options } = fixture.newToy();
      const file = new File([new Uint8Array(numbers)], 'toy.jsonl');
      const playback = new fixture.Playback(await file.arrayBuffer(), options);
      while (playback.step(bus));
      return [playback.position, playback.divergence];
    },
    [...bytes],
  );
  expect(outcome).toEqual([76, undefined]);
});
