import type { SubscriptionBag } from '../bags/subscription-bag.js';
import { AbortError } from '../errors/abort-error.js';
import { checkOptions, NEXT_RULES } from '../errors/options.js';
import { channelFor } from '../store/channel.js';
import { open, type Terms } from '../store/subscribe.js';

export function waitForNext<E>(
  bag: SubscriptionBag,
  type: unknown,
  options: Terms | undefined,
): Promise<E> {
  const channel = channelFor(bag._store, type);
  checkOptions(options, NEXT_RULES);
  const signal = options?.signal;
  let resolve!: (event: E) => void;
  let onEnd!: () => void;
  const promise = new Promise<E>((fulfil, reject) => {
    resolve = fulfil;
    onEnd = () => reject(signal?.aborted ? signal.reason : new AbortError());
  });
  // Outside the executor, so that what this throws is thrown and not turned into a rejection.
  open(bag, channel, resolve, options, options?.target, true, onEnd);
  return promise;
}
