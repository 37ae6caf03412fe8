/** What the waits for an event share: `next`, `stream` and a script's `until`. */
import { AbortError } from '../checks/abort-error.js';
import { runDeferredAndThrow } from '../delivery/deferred.js';
import { subscribeWithRecord } from '../delivery/subscribe.js';
import type { DeliveryOptions, SubscriptionRecord } from '../delivery/subscription-record.js';
import { eventName } from '../events/game-event.js';
import type { Channel } from '../store/channel.js';
import type { EndCause } from '../store/types.js';
import type { BagState } from './bag-state.js';
import { isDestroyedEntity } from './lifetime.js';

const REASONS: Partial<Record<EndCause, string>> = {
  'bag cleared': 'its bag was cleared',
  'bag disposed': 'its bag was disposed',
  'bus cleared': 'the bus was cleared',
  'target dropped': 'its target was destroyed or dropped',
};

export const abortErrorFor = (channel: Channel, cause: EndCause): AbortError =>
  new AbortError(`Knell ended this wait for ${eventName(channel._type!)}: ${REASONS[cause]}.`);

/** Subscribes the record of a wait, which must have an `_onEnd`. */
export function subscribeWait(
  bag: BagState,
  channel: Channel,
  record: SubscriptionRecord,
  options: DeliveryOptions | undefined,
): void {
  subscribeWithRecord(bag, channel, record, options, options?.target);
  endIfTargetDestroyed(record, options?.target);
  runDeferredAndThrow(record._state);
}

/** Ends a wait at once if its target is an entity that has already been destroyed. */
export function endIfTargetDestroyed(record: SubscriptionRecord, target: unknown): void {
  if (isDestroyedEntity(record._state, target)) record._end('target dropped');
}
