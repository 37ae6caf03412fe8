/** Delivers an event to one subscription, with every check that the delivery rules call for. */
import type { Tick } from '../events/tick.js';
import { type Channel, isCanceled } from '../store/channel.js';
import { bagAt, handlerOrRefAt, isActiveSince, ownerAt } from '../store/store.js';
import { endRow } from '../store/subscriptions.js';
import type { Row, StoredBag } from '../store/types.js';
import type { BusState, DeliveryBag } from './bus-state.js';
import { callHandler, type InternalStep } from './call-handler.js';
import { runDeferred } from './operation.js';
import { ScaledTicks } from './scaled-ticks.js';
import type { SubscriptionRecord } from './subscription-record.js';

/** The event that a bag's handlers receive: the emitted one, or a scaled copy if it is a tick. */
export function eventFor(state: BusState, channel: Channel, bag: StoredBag, event: object): object {
  if (channel._scaled === false) return event;
  const scale = (bag as DeliveryBag)._timeScale;
  if (scale._value === 1) return event;
  if (state._scaledTicks?._source !== event) state._scaledTicks = new ScaledTicks(event as Tick);
  return state._scaledTicks._at(scale);
}

/**
 * Whether no further handler may receive the event, because of a runaway or because the event was
 * canceled.
 */
export function isStopped(state: BusState, channel: Channel, event: object): boolean {
  return state._runaway !== undefined || isCanceled(channel, event);
}

/**
 * Delivers an event to a row, if the row has been active ever since the emit began at
 * `startVersion`.
 */
export function deliver(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  row: Row,
): void {
  const store = state._store;
  if (!isActiveSince(store, row, startVersion) || isStopped(state, channel, event)) return;
  const entry = handlerOrRefAt(store, row);
  if (typeof entry !== 'function')
    return deliverToRecord(state, channel, event, startVersion, entry as SubscriptionRecord);
  const bag = bagAt(store, row);
  const owner = ownerAt(store, row);
  const probe = state._probe;
  probe?.call?.(row, entry, owner);
  callHandler(state, bag, entry, owner, eventFor(state, channel, bag, event));
  probe?.called?.();
}

function deliverToRecord(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  record: SubscriptionRecord,
): void {
  const store = state._store;
  const {
    _row: row,
    _handler: handler,
    _displayedHandler: displayedHandler,
    _filter: filter,
  } = record;
  // A wait such as `next` can outlive the drop of its target (see `drop-target.ts`). It then
  // receives only the emits that began before the drop.
  if (record._droppedAtVersion !== 0 && startVersion >= record._droppedAtVersion) return;
  const bag = bagAt(store, row);
  const owner = record._weakOwner ? record._weakOwner.deref() : bag._owner;
  // The owner of a weak bag has been collected, and the finalizer has not run yet.
  if (record._weakOwner && owner === undefined) return;

  if (filter && !record._signal?.aborted) {
    state._probe?.filter?.(row);
    callHandler(state, bag, displayedHandler!, owner, eventFor(state, channel, bag, event), filter);
    const accepted = record._takeFilterResult();
    // The filter may have ended or paused the subscription, or canceled the event.
    if (!accepted || !isActiveSince(store, row, startVersion) || isStopped(state, channel, event))
      return;
  }

  // The signal may be aborted although Knell's abort listener has not run. An earlier abort
  // listener may have started this emit, or may have stopped the abort event.
  if (record._signal?.aborted) {
    endRow(store, row, 'signal');
    return runDeferred(state);
  }

  const probe = displayedHandler && state._probe;
  probe?.call?.(row, displayedHandler!, owner);
  if (record._once) endRow(store, row, 'once');
  const step = record._isInternal ? (handler as InternalStep) : undefined;
  // The clock's two subscriptions have no handler to display, and run no user code directly.
  if (displayedHandler)
    callHandler(state, bag, displayedHandler, owner, eventFor(state, channel, bag, event), step);
  else step!(event, owner);
  probe?.called?.();
  // The deferred tasks run after the handler. Ending a `once` may stop a `whileObserved`, whose
  // stop function could otherwise destroy the owner before the handler is called.
  runDeferred(state);
}
