import { expect, test } from 'vitest';
import { chromiumHost } from '../bench/hosts/browser.js';
import { nodeHost } from '../bench/hosts/node.js';

test('one seed gives the same 10,000 steps in Node and in Chromium', async () => {
  const call = { module: 'arena', name: 'history', contestant: 'knell', argument: 7 };
  const inNode = await nodeHost().run<string>(call);
  expect(parseInt(inNode)).toBeGreaterThan(10_000);
  expect(await chromiumHost().run(call)).toBe(inNode);
});
