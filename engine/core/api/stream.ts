import { checkOptions, STREAM_RULES } from '../checks/options.js';
import { type DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import { channelFor } from '../store/channel-lookup.js';
import { type BagState, stateOfBag } from './bag-state.js';
import { subscribeWait } from './wait.js';

const DONE = { done: true, value: undefined } as const;

/**
 * Implements `stream`. This is not an async generator, because a generator would subscribe only at
 * the first read, and could not be closed while a read is pending.
 */
export function openStream<E>(
  bag: BagState,
  type: unknown,
  options: (DeliveryOptions & { readonly limit?: number | undefined }) | undefined,
): AsyncIterableIterator<E> {
  const state = stateOfBag(bag);
  const channel = channelFor(state._store, type);
  checkOptions(options, STREAM_RULES);
  const limit = options?.limit ?? 10_000;
  const readers: ((result: IteratorResult<E>) => void)[] = [];
  // The unread events are kept in two stacks, because `shift` on a long array moves every element.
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
    record._dispose();
    return DONE;
  }

  const record = new SubscriptionRecord(state, stream, options);
  record._onEnd = () => {
    for (const reader of readers.splice(0)) reader(DONE);
  };
  subscribeWait(bag, channel, record, options);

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
        outgoing.pop() ?? (record._active ? new Promise((reader) => readers.push(reader)) : DONE)
      );
    },
    return: async () => close(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
