/**
 * Finds the state of a bus, for code that is given a bus but cannot import `EventBus` without a
 * cycle.
 */
import { isFromThisCopy, throwProxyError, throwWrongObjectError } from '../checks/identity.js';
import type { BusState } from '../delivery/bus-state.js';
import { BagState, stateOfBag } from './bag-state.js';

const statesByBus = new WeakMap<object, BusState>();

export function register(state: BusState): void {
  statesByBus.set(state._bus, state);
}

/**
 * Returns the state of a bus. For any other value, throws a `TypeError` whose message includes
 * `expected`.
 */
export function stateOf(bus: unknown, expected = 'an EventBus'): BusState {
  const state = statesByBus.get(bus as object);
  if (state) return state;
  return isFromThisCopy(bus, 'EventBus')
    ? throwProxyError('EventBus')
    : throwWrongObjectError(expected, bus);
}

/** Returns the state of a bus, or of a bag's bus. */
export function stateOfParent(parent: unknown, expected = 'an EventBus or a bag'): BusState {
  return parent instanceof BagState ? stateOfBag(parent) : stateOf(parent, expected);
}
