/** The hub behind each bus, for code that is handed a bus but cannot import its class. */
import { isOwn, refuseLookalike, refuseProxy } from '../checks/identity.js';
import type { Hub } from '../delivery/hub.js';
import { BagNode, hubOfBag } from './bag-node.js';

const hubs = new WeakMap<object, Hub>();

export function register(hub: Hub): void {
  hubs.set(hub._bus, hub);
}

/** The hub of a bus. Anything else is refused as not being what was `expected`. */
export function hubOf(bus: unknown, expected = 'an EventBus'): Hub {
  const hub = hubs.get(bus as object);
  if (hub) return hub;
  return isOwn(bus, 'EventBus') ? refuseProxy('EventBus') : refuseLookalike(expected, bus);
}

/** The hub of a bus or a bag. */
export function hubOfParent(parent: unknown, expected = 'an EventBus or a bag'): Hub {
  return parent instanceof BagNode ? hubOfBag(parent) : hubOf(parent, expected);
}
