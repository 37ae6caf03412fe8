/** The subscriptions that wait for an event: `next`, `stream` and a script's `until`. */

import { AbortError } from '../checks/errors.js';
import { checkOptions, NEXT_RULES, STREAM_RULES } from '../checks/options.js';
import { beginOperation, endOperation } from '../delivery/operation.js';
import { addRecord } from '../delivery/subscribe.js';
import { type DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import { eventName } from '../events/game-event.js';
import { channelFor } from '../store/channel-lookup.js';
import type { Channel } from '../store/channel.js';
import type { EndCause } from '../store/types.js';
import { type BagState, stateOfBag } from './bag-state.js';
import { isDestroyedEntity } from './lifetime.js';

const REASONS: Partial<Record<EndCause, string>> = {
  'bag cleared': 'its bag was cleared',
  'bag disposed': 'its bag was disposed',
  'bus cleared': 'the bus was cleared',
  'target dropped': 'its target was destroyed or dropped',
  left: 'its owner left the stage or became inactive',
};

export const abortErrorFor = (bag: BagState, channel: Channel, cause: EndCause): AbortError =>
  new AbortError(
    `Knell ended this wait for ${eventName(channel._type!)}: ${REASONS[cause]}.`,
    cause === 'left' ? bag._owner : undefined,
  );

/**
 * Subscribes the record of a wait, which must have an `_onEnd`. The wait ends at once if its target
 * is an entity, or an object of a connected engine, that has already been destroyed.
 */
export function addWait(
  bag: BagState,
  channel: Channel,
  record: SubscriptionRecord,
  options: DeliveryOptions | undefined,
): void {
  const state = record._state;
  const target = options?.target;
  record._isFinite = record._once;
  addRecord(bag, channel, record, options, target);
  if (isDestroyedEntity(state, target) || state._engines?._bagOf(target)?._disposed)
    record._end('target dropped');
}

/** Calls `addWait` as an operation. If that throws, nobody could end the wait or catch its abort. */
function beginWait(
  bag: BagState,
  channel: Channel,
  record: SubscriptionRecord,
  options: DeliveryOptions | undefined,
): void {
  const operation = beginOperation();
  addWait(bag, channel, record, options);
  endOperation(record._state, operation, () => {
    record._onEnd = undefined;
    record._end('disposed');
  });
}

/** Implements `next` as a `once` subscription whose handler resolves the promise. */
export function waitForNext<E>(
  bag: BagState,
  type: unknown,
  options: DeliveryOptions | undefined,
): Promise<E> {
  const state = stateOfBag(bag);
  const channel = channelFor(state._store, type);
  checkOptions(options, NEXT_RULES);
  const signal = options?.signal;
  let record!: SubscriptionRecord;
  const promise = new Promise<E>((resolve, reject) => {
    record = new SubscriptionRecord(state, resolve, options, true);
    record._onEnd = (cause) => {
      if (cause !== 'once')
        reject(signal?.aborted ? signal.reason : abortErrorFor(bag, channel, cause));
    };
  });
  // This call is outside the promise's executor, so that errors are thrown instead of rejecting.
  beginWait(bag, channel, record, options);
  return promise;
}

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
  beginWait(bag, channel, record, options);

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
