/** What `next`, `stream` and a script's `until` share. */
import { AbortError } from '../checks/abort-error.js';
import type { Guard, Terms } from '../delivery/guard.js';
import { settle } from '../delivery/settle.js';
import { enter, subscribeGuarded } from '../delivery/subscribe.js';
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

/** Subscribes a guard that has an `_onEnd`. */
export function wait(bag: BagNode, channel: Channel, guard: Guard, terms: Terms | undefined): void {
  subscribeGuarded(bag, channel, guard, terms, terms?.target);
  endIfGone(guard, terms?.target);
  settle(guard._hub);
}

/** As `wait`, but leaves it to the caller to settle the bus. */
export function waitInScript(bag: BagNode, channel: Channel, guard: Guard, terms: Terms): void {
  enter(bag, channel, guard, terms, terms.target);
  endIfGone(guard, terms.target);
}

/** A wait for a destroyed entity ends at once. */
function endIfGone(guard: Guard, target: unknown): void {
  if (isGone(guard._hub, target)) guard._end('target dropped');
}
