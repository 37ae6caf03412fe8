import type { Errors } from '../checks/error-list.js';
import { channelFor } from '../store/channel-lookup.js';
import type { Store } from '../store/store.js';
import { applyListening } from '../store/subscriptions.js';
import { firstChild, nextSibling } from './bag-links.js';
import { BagState, stateOfBag } from './bag-state.js';
import { stateOf, stateOfParent } from './bus-registry.js';
import type { EventBus } from './event-bus.js';
import { DEFAULT_LIFETIME, endLifetime } from './lifetime.js';
import type { SubscriptionBag } from './subscription-bag.js';

/** Throws a `TypeError` unless the argument is a bus of this copy of Knell. */
export function assertBus(bus: unknown): void {
  stateOf(bus);
}

/** The bus itself, or the bus of a bag. Throws a `TypeError` for anything else. */
export const busOf = (busOrBag: unknown): EventBus => stateOfParent(busOrBag)._bus as EventBus;

/** Whether subscribing to a class could start a `whileObserved`. */
export const isObserved = (bus: EventBus, type: unknown): boolean =>
  channelFor(stateOf(bus)._store, type)._observed;

/**
 * From now on, calls `changed` after an event is retained or retained events are forgotten. A probe
 * could do the same, but any probe makes every emit slower.
 */
export function watchRetained(bus: object, changed: (target: unknown) => void): void {
  stateOf(bus)._retained._changed = changed;
}

/**
 * Disables a bag and also pauses its independent descendants. Use this when the bag's owner is
 * being destroyed.
 */
export function disableWholeSubtree(bag: SubscriptionBag): void {
  pauseSubtree(stateOfBag(bag)._store, bag);
  bag.disable();
}

function pauseSubtree(store: Store, bag: BagState): void {
  if (bag._listening) {
    bag._listening = false;
    applyListening(store, bag);
  }
  for (let child = firstChild(bag); child; child = nextSibling(child)) pauseSubtree(store, child);
}

/**
 * Ends the lifetime of a game engine's object: emits `Destroyed`, and drops the object as a target.
 */
export function endLifetimeOf(bus: EventBus, object: object): Errors {
  const state = stateOf(bus);
  return endLifetime(state, new BagState(state, object), DEFAULT_LIFETIME);
}
