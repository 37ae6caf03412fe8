/** The hub behind each bus, for code that is handed a bus but cannot import its class. */
import { isFromThisCopy, throwProxyError, throwWrongObjectError } from '../checks/identity.js';
import type { BusState } from '../delivery/bus-state.js';
import { BagState, stateOfBag } from './bag-state.js';

const statesByBus = new WeakMap<object, BusState>();

export function register(state: BusState): void {
  statesByBus.set(state._bus, state);
}

/** The hub of a bus. Anything else is refused as not being what was `expected`. */
export function stateOf(bus: unknown, expected = 'an EventBus'): BusState {
  const state = statesByBus.get(bus as object);
  if (state) return state;
  return isFromThisCopy(bus, 'EventBus')
    ? throwProxyError('EventBus')
    : throwWrongObjectError(expected, bus);
}

/** The hub of a bus or a bag. */
export function stateOfParent(parent: unknown, expected = 'an EventBus or a bag'): BusState {
  return parent instanceof BagState ? stateOfBag(parent) : stateOf(parent, expected);
}
