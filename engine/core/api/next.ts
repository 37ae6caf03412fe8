import { checkOptions, NEXT_RULES } from '../checks/options.js';
import { type DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import { channelFor } from '../store/channel-lookup.js';
import { type BagState, stateOfBag } from './bag-state.js';
import { abortErrorFor, subscribeWait } from './wait.js';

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
      if (cause !== 'once') reject(signal?.aborted ? signal.reason : abortErrorFor(channel, cause));
    };
  });
  // This call is outside the promise's executor, so that errors are thrown instead of rejecting.
  subscribeWait(bag, channel, record, options);
  return promise;
}
