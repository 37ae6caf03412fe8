/** Subscriptions whose handler is Knell's own, and passes events on to timers and scripts. */
import type { Errors } from '../checks/error-list.js';
import { SubscriptionRecord, type DeliveryOptions } from '../delivery/subscription-record.js';
import type { BusState } from '../delivery/bus-state.js';
import type { Channel } from '../store/channel.js';
import { channelFor, bucketFor } from '../store/channel-lookup.js';
import { addRow } from '../store/subscriptions.js';
import type { AnyHandler } from '../store/types.js';
import { BagState } from './bag-state.js';

export const channelIn = (state: BusState, type: unknown): Channel =>
  channelFor(state._store, type);

/** A guard whose handler reports its own errors. The tools show `label` for it, or else nothing. */
export function relay<E>(
  state: BusState,
  handler: (event: E) => Errors,
  displayedHandler?: AnyHandler,
  options?: DeliveryOptions,
): SubscriptionRecord {
  const record = new SubscriptionRecord(state, handler, options);
  record._isInternal = true;
  record._displayedHandler = displayedHandler;
  return record;
}

/** Subscribes a guard in a bag of its own, and leaves it to the caller to settle the bus. */
export function subscribeApart(record: SubscriptionRecord, type: unknown, priority: number): void {
  const state = record._state;
  const bucket = bucketFor(state._store, channelIn(state, type), priority, false);
  addRow(state._store, new BagState(state, undefined), bucket, record, undefined);
}
