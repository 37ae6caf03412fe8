import { checkOptions, STREAM_RULES } from '../checks/options.js';
import { Guard, type Terms } from '../delivery/guard.js';
import { channelFor } from '../store/routes.js';
import { type BagNode, hubOfBag } from './bag-node.js';
import { wait } from './wait.js';

const DONE = { done: true, value: undefined } as const;

/**
 * Not an async generator: that would subscribe only at the first read, and could not be left while
 * a read is pending.
 */
export function openStream<E>(
  bag: BagNode,
  type: unknown,
  options: (Terms & { readonly limit?: number | undefined }) | undefined,
): AsyncIterableIterator<E> {
  const hub = hubOfBag(bag);
  const channel = channelFor(hub._store, type);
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
    guard._dispose();
    return DONE;
  }

  const guard = new Guard(hub, stream, options);
  guard._onEnd = () => {
    for (const reader of readers.splice(0)) reader(DONE);
  };
  wait(bag, channel, guard, options);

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
        outgoing.pop() ?? (guard._active ? new Promise((reader) => readers.push(reader)) : DONE)
      );
    },
    return: async () => close(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
