/**
 * The path of an emit. These functions are kept short, with all that is rare elsewhere, so that
 * the JavaScript engine inlines them into the caller of `emit`.
 */
import type { Entity } from '../entities/entity.js';
import type { Errors } from '../errors/collected.js';
import type { Channel } from '../store/channel.js';
import { Inbox } from '../store/inbox.js';
import { endAsOf, isLane } from '../store/lane.js';
import type { SubscriptionRecord } from '../store/record.js';
import { heldFor } from '../store/routes.js';
import { keyOf, type Store } from '../store/store.js';
import { call, deliver } from './deliver.js';
import { mayNest, reportRunaway } from './runaway.js';
import { walk, walkWithChecks } from './walk.js';

/** Delivers an event to all that it reaches, or if it is replayed, to one subscription. */
export function dispatch(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  replayedTo?: SubscriptionRecord,
): Errors {
  if (!mayNest(store)) return errors;
  const depth = store._depth;
  const lane = channel._soleLane;
  store._depth = depth + 1;
  try {
    errors =
      lane !== undefined && store._probe === undefined && replayedTo === undefined
        ? walk(store, channel, event, errors, store._clock, lane, lane._end)
        : visitLanes(store, channel, event, errors, replayedTo);
    return store._runaway === undefined || depth > 0 ? errors : reportRunaway(store, errors);
  } finally {
    store._depth = depth;
  }
}

function visitLanes(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  replayedTo: SubscriptionRecord | undefined,
): Errors {
  const { _clock: newest, _probe: probe } = store;
  const direct = probe === undefined && !channel._cancelable;
  const target = (event as { target?: unknown }).target;
  probe?._enter(channel, replayedTo);
  try {
    if (replayedTo !== undefined) return deliver(store, channel, event, errors, newest, replayedTo);
    const lanes = channel._lanes;
    for (let at = 0; at < lanes.length && store._runaway === undefined; at++) {
      const lane = lanes[at]!;
      // The copy has no stamp, so it serves only while nothing has become active since the emit began.
      if (lane._targets !== undefined && direct && store._clock === newest) {
        const handler = Inbox._ownHandler(target, lane);
        if (handler !== undefined) {
          errors = call(store, event, errors, handler, target, (target as Entity).subscriptions);
          continue;
        }
      }
      // The key is looked up for each lane, as a handler changes it by giving the target a weak bag.
      const held = lane._targets === undefined ? lane : heldFor(lane, keyOf(store, target));
      if (held === undefined) continue;
      if (isLane(held)) {
        const end = store._clock === newest ? held._end : endAsOf(held, newest);
        errors = (direct ? walk : walkWithChecks)(store, channel, event, errors, newest, held, end);
      } else {
        errors = deliver(store, channel, event, errors, newest, held);
      }
    }
    return errors;
  } finally {
    probe?._exit();
  }
}
