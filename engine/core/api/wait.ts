/** What `next`, `stream` and a script's `until` share. */
import { AbortError } from '../checks/abort-error.js';
import type { Guard, Terms } from '../delivery/guard.js';
import { settle } from '../delivery/settle.js';
import { subscribeGuarded } from '../delivery/subscribe.js';
import { eventName } from '../events/game-event.js';
import type { Channel } from '../store/channel.js';
import type { Cause } from '../store/types.js';
import type { BagNode } from './bag-node.js';
import { isGone } from './lifetime.js';

const REASONS: Partial<Record<Cause, string>> = {
  'bag cleared': 'its bag was cleared',
  'bag disposed': 'its bag was disposed',
  'bus cleared': 'the bus was cleared',
  'target dropped': 'its target was destroyed or dropped',
};

export const abortOf = (channel: Channel, cause: Cause): AbortError =>
  new AbortError(`Knell ended this wait for ${eventName(channel._type!)}: ${REASONS[cause]}.`);

/** Subscribes a guard that has an `_onEnd`. A wait for a destroyed entity ends at once. */
export function wait(bag: BagNode, channel: Channel, guard: Guard, terms: Terms | undefined): void {
  subscribeGuarded(bag, channel, guard, terms, terms?.target);
  if (!isGone(guard._hub, terms?.target)) return;
  guard._end('target dropped');
  settle(guard._hub);
}
