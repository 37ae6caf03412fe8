/** Subscriptions whose handler is Knell's own, and passes events on to timers and scripts. */
import type { Errors } from '../checks/collected.js';
import { Guard, type Terms } from '../delivery/guard.js';
import type { Hub } from '../delivery/hub.js';
import type { Channel } from '../store/channel.js';
import { channelFor, laneFor } from '../store/routes.js';
import { add } from '../store/subscriptions.js';
import type { AnyHandler } from '../store/types.js';
import { BagNode } from './bag-node.js';

export const channelIn = (hub: Hub, type: unknown): Channel => channelFor(hub._store, type);

/** A guard whose handler reports its own errors. The tools show `label` for it, or else nothing. */
export function relay<E>(
  hub: Hub,
  handler: (event: E) => Errors,
  label?: AnyHandler,
  terms?: Terms,
): Guard {
  const guard = new Guard(hub, handler, terms);
  guard._relays = true;
  guard._label = label;
  return guard;
}

/** Subscribes a guard in a bag of its own, and leaves it to the caller to settle the bus. */
export function subscribeApart(guard: Guard, type: unknown, priority: number): void {
  const hub = guard._hub;
  const lane = laneFor(hub._store, channelIn(hub, type), priority, false);
  add(hub._store, new BagNode(hub, undefined), lane, guard, undefined);
}
