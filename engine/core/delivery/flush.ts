/** Putting events in the queue, and delivering them from it. */
import { type Errors, join, raise } from '../checks/collected.js';
import { channelOf } from '../store/routes.js';
import { dispatch } from './dispatch.js';
import type { Hub } from './hub.js';
import { mayNest } from './runaway.js';

export function enqueue(hub: Hub, event: object, limit: number): void {
  const channel = channelOf(hub._store, event);
  if (hub._queue._size >= limit) {
    throw new RangeError(
      `Knell's queue is past maxQueued (${limit}). Call flush() each frame, or raise maxQueued.`,
    );
  }
  hub._queue._add(event);
  hub._probe?.enqueue?.(channel, event);
}

export function flush(hub: Hub): number {
  const queue = hub._queue;
  if (queue._flushing) return 0;
  hub._probe?.flush?.();
  queue._flushing = true;
  const end = queue._tail;
  let delivered = 0;
  let errors: Errors;
  try {
    // Inside a runaway nothing would be delivered, so the rest stays for the next flush.
    for (; queue._head < end && mayNest(hub); delivered++) {
      const event = queue._take();
      errors = join(errors, dispatch(hub, channelOf(hub._store, event), event, 'flush'));
    }
  } finally {
    queue._flushing = false;
  }
  queue._rewind();
  raise(errors);
  return delivered;
}

export function discard(hub: Hub): number {
  const size = hub._queue._size;
  hub._queue._clear();
  hub._probe?.discard?.();
  return size;
}
