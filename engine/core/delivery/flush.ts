/** Adds events to the queue, and delivers them from it. */
import { channelOf } from '../store/channel-lookup.js';
import type { BusState } from './bus-state.js';
import { dispatch } from './dispatch.js';
import { canNest } from './runaway.js';

export function enqueue(state: BusState, event: object, limit: number): void {
  const channel = channelOf(state._store, event);
  if (state._queue._size >= limit) {
    throw new RangeError(
      `Knell's queue is past maxQueued (${limit}). Call flush() each frame, or raise maxQueued.`,
    );
  }
  state._queue._add(event);
  state._probe?.enqueue?.(channel, event);
}

/** Delivers the events that were queued before this call, and returns how many it delivered. */
export function flush(state: BusState): number {
  const queue = state._queue;
  if (queue._flushing) return 0;
  state._probe?.flush?.();
  queue._flushing = true;
  const end = queue._tail;
  let delivered = 0;
  try {
    // During a runaway no handler would run, so the remaining events stay queued for the next
    // flush.
    for (; queue._head < end && canNest(state); delivered++) {
      const event = queue._take();
      dispatch(state, channelOf(state._store, event), event, 'flush');
    }
  } finally {
    queue._flushing = false;
  }
  queue._compact();
  return delivered;
}

export function discard(state: BusState): number {
  const size = state._queue._size;
  state._queue._clear();
  state._probe?.discard?.();
  return size;
}
