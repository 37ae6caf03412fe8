import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { bundlePage } from '../support/bundle-page.js';
import type { Scenarios } from './libraries-page.js';

declare const scenarios: Scenarios;

const newPage = useBrowser();

async function open() {
  const page = await newPage();
  await page.addScriptTag({ content: await bundlePage('tests/browser/libraries-page.ts') });
  return page;
}

test('DOM listeners follow their bag, with capture, once and a handler that throws', async () => {
  const page = await open();
  expect(await page.evaluate(() => scenarios.listeners())).toEqual({
    rounds: ['', 'capture,target true,once,bubble', 'capture,target true,bubble', ''],
    errors: ['oops', 'oops'],
  });
});

test('a passive listener cannot prevent the default action', async () => {
  const page = await open();
  // Chromium logs the attempt as an error, which would fail the test.
  page.removeAllListeners('console');
  expect(await page.evaluate(() => scenarios.passive())).toEqual([false, true]);
});

test('a disposed bag leaves no listener on the window', async () => {
  const page = await open();
  const session = await page.context().newCDPSession(page);
  const count = async () => {
    const expression = 'getEventListeners(window).keydown?.length ?? 0';
    const reply = await session.send('Runtime.evaluate', {
      expression,
      includeCommandLineAPI: true,
    });
    return reply.result.value;
  };
  const end = await page.evaluateHandle(() => scenarios.listenToWindow());
  expect(await count()).toBe(3);
  await end.evaluate((dispose) => dispose());
  expect(await count()).toBe(0);
});

test('a script waits for a key press', async () => {
  const page = await open();
  const key = page.evaluate(() => scenarios.waitForKey());
  await expect.poll(() => page.title()).toBe('waiting');
  await page.keyboard.press('k');
  expect(await key).toBe('k');
});

test('an owned Animation is scaled, paused, and stopped where it is', async () => {
  const page = await open();
  expect(await page.evaluate(() => scenarios.ownAnimation())).toEqual({
    states: [
      'running 0.5 paused',
      'paused 0.5 paused',
      'running 0.5 paused',
      'paused 0.5 paused',
      'running 4 paused',
      'idle 2 idle',
    ],
    opacity: '0.25',
    left: 0,
  });
  expect(await page.evaluate(() => scenarios.pauseAtOnce())).toEqual(['paused', false]);
  expect(await page.evaluate(() => scenarios.removedElement())).toBe('idle');
});

test('a wait for an Animation gives true on its finish event, and false once it is canceled', async () => {
  const page = await open();
  const log = await page.evaluate(() => scenarios.waitForAnimation());
  expect(log).toEqual([true, 'tick', false, false]);
});

test('the finish event of an earlier run does not end a wait', async () => {
  const page = await open();
  expect(await page.evaluate(() => scenarios.replayBeforeTheEvent())).toEqual([true, 'running']);
});

test('an Animation that loses a race does not overwrite what the script sets next', async () => {
  const page = await open();
  expect(await page.evaluate(() => scenarios.skipAnimation())).toBe('0.75');
});

test('an Animation keeps its direction if it is reversed and scaled in one frame', async () => {
  const page = await open();
  expect(await page.evaluate(() => scenarios.reverseAndScale())).toEqual({
    playbackRate: -2,
    progress: '0.50',
  });
});

test('anime.js and Motion animate an element in step with its bag', async () => {
  const page = await open();
  for (const library of ['anime.js', 'Motion'] as const) {
    expect(await page.evaluate((name) => scenarios.ownElementAnimation(name), library)).toEqual({
      states: ['running 0.5', 'paused 0.5', 'running 0.5', undefined],
      opacity: '0.25',
    });
  }
});
