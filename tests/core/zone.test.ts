/** zone.js replaces `Promise` for good, so this has a file to itself. */
import { createRequire } from 'node:module';
import { EventBus } from 'knell';
import { expect, test, vi } from 'vitest';
import { failWith, Ping } from '../support/fixtures.js';

test("with zone.js loaded, an async handler's rejection goes to onError", async () => {
  createRequire(import.meta.url)('zone.js/node');
  const handler = async () => failWith('oops')();
  expect((async () => {})()).not.toBeInstanceOf(Promise);
  const onError = vi.fn();
  const bus = new EventBus({ onError });
  bus.on(Ping, handler);
  bus.emit(new Ping());
  await vi.waitFor(() => expect(onError).toHaveBeenCalledOnce(), 30_000);
});
