import type { SubscriptionBag } from '../bags/subscription-bag.js';
import { checkOptions, STREAM_RULES } from '../errors/options.js';
import { channelFor } from '../store/channel.js';
import { open, type Terms } from '../store/subscribe.js';

const DONE = { done: true, value: undefined } as const;

/**
 * Not an async generator: that would subscribe only at the first read, and could not be left while
 * a read is pending.
 */
export function openStream<E>(
  bag: SubscriptionBag,
  type: unknown,
  options: (Terms & { readonly limit?: number | undefined }) | undefined,
): AsyncIterableIterator<E> {
  const channel = channelFor(bag._store, type);
  checkOptions(options, STREAM_RULES);
  const limit = options?.limit ?? 10_000;
  const readers: ((result: IteratorResult<E>) => void)[] = [];
  // The backlog is two stacks, since `shift` on a long array moves all that is left.
  let incoming: IteratorResult<E>[] = [];
  let outgoing: IteratorResult<E>[] = [];
  let overflowed = false;

  function stream(value: E): void {
    const result = { done: false, value } as const;
    if (readers.length) {
      readers.shift()!(result);
    } else if (incoming.push(result) + outgoing.length > limit) {
      overflowed = true;
      close();
    }
  }

  function close(): typeof DONE {
    incoming = [];
    outgoing = [];
    record.dispose();
    return DONE;
  }

  const record = open(bag, channel, stream, options, options?.target, false, () => {
    for (const reader of readers.splice(0)) reader(DONE);
  });

  return {
    async next() {
      if (overflowed) {
        overflowed = false;
        throw new RangeError(
          `Knell's stream is past its limit (${limit}). Read it faster, or raise limit.`,
        );
      }
      if (!outgoing.length) outgoing = incoming.splice(0).reverse();
      return (
        outgoing.pop() ?? (record.active ? new Promise((reader) => readers.push(reader)) : DONE)
      );
    },
    return: async () => close(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
